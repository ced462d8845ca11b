using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Checks every file under <c>Tests/Cases</c> and each of its twins. The verdicts there are model-labelled.</summary>
public sealed class CaseTests
{
    static readonly string Folder = Path.Combine(TestSolver.RepositoryRoot, "Tests", "Cases");

    static readonly Dictionary<string, Case> Cases = Directory.EnumerateFiles(Folder, "*.cs", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        .SelectMany(path => Case.Read(Path.GetRelativePath(Folder, path)[..^3].Replace('\\', '/'), File.ReadAllText(path))).ToDictionary(each => each.Name);

    public static TheoryData<string> Names => [.. Cases.Keys];

    public static string SourceOf(string name) => Cases[name].Source;

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Gets_its_verdict(string name)
    {
        string? mismatch = Cases[name].Mismatch(await Checker.RunAsync(Cases[name].Source));

        Assert.True(mismatch is null, mismatch);
    }
}
