using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Checks every file under <c>Tests/Cases</c> and each of its twins. The verdicts there are model-labelled.</summary>
public sealed class CaseTests
{
    static readonly string Folder = Path.Combine(TestSolver.RepositoryRoot, "Tests", "Cases");

    public static IReadOnlyDictionary<string, Case> All { get; } =
        Directory
            .EnumerateFiles(Folder, "*.cs", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .SelectMany(path =>
                Case.Read(Path.GetRelativePath(Folder, path)[..^3].Replace('\\', '/'), File.ReadAllText(path))
            )
            .ToDictionary(each => each.Name);

    public static TheoryData<string> Names => [.. All.Keys];

    public static string SourceOf(string name) => All[name].Source;

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Gets_its_verdict(string name)
    {
        string? mismatch = All[name].Mismatch(await Checker.RunAsync(All[name].Source));

        Assert.True(mismatch is null, mismatch);
    }
}
