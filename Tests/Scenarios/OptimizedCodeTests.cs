using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.Tests.Proofs;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Scenarios;

/// <summary>The cases are checked in Debug IL. A seeded choice of them is checked in Release IL too.</summary>
public sealed class OptimizedCodeTests
{
    public static TheoryData<string> Names
    {
        get
        {
            string[] names = [.. CaseTests.All.Keys.Where(IsScenario)];
            new Random(10).Shuffle(names);
            return [.. names.Take(Seeded.Cases(usual: 30))];
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Release_IL_gets_the_verdict_of_Debug_IL(string name)
    {
        Case expected = CaseTests.All[name];
        CSharpCompilation debug = Checker.Compile(expected.Source);
        CSharpCompilation release = debug.WithOptions(debug.Options.WithOptimizationLevel(OptimizationLevel.Release));

        string? mismatch = expected.Mismatch(await Checker.RunAsync(release));

        Assert.True(mismatch is null, mismatch);
    }

    static bool IsScenario(string name) => name.StartsWith("Scenarios/", StringComparison.Ordinal);
}
