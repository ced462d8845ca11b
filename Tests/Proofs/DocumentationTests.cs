using System.Text.RegularExpressions;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Each C# block in the README and the docs follows a comment with its verdict.</summary>
public sealed partial class DocumentationTests
{
    static readonly Dictionary<string, Case> Examples = Directory.EnumerateFiles(Path.Combine(TestSolver.RepositoryRoot, "docs"), "*.md").Order(StringComparer.Ordinal)
        .Prepend(Path.Combine(TestSolver.RepositoryRoot, "README.md"))
        .SelectMany(path => Block().Matches(File.ReadAllText(path)).Select((block, i) => new Case($"{Path.GetFileName(path)} {i + 1}", block.Groups[1].Value, Checker.Usings + block.Groups[2].Value)))
        .ToDictionary(example => example.Name);

    public static TheoryData<string> Names => [.. Examples.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task An_example_gets_its_verdict(string name)
    {
        Assert.NotEqual("", Examples[name].Expected);
        Assert.Null(Examples[name].Mismatch(await Checker.RunAsync(Examples[name].Source)));
    }

    [GeneratedRegex(@"(?:<!-- expect: (\S+) -->\s*)?```csharp\s(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
