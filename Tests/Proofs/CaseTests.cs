using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Checks every file under <c>Tests/Cases</c> and each of its twins. The verdicts there are model-labelled.</summary>
public sealed class CaseTests
{
    public static IReadOnlyDictionary<string, Case> All { get; } = Case.ReadFolder("Cases");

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
