using RgCheck.CodeFixes;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Barriers;

/// <summary>A missing <c>partial</c>, from the analyzer through the code fix to a proof.</summary>
public sealed class PartialRepairTests
{
    const string Flag =
        """[Verified, Invariant("state >= 0")] public sealed § class Flag { int state; public void Set() => Volatile.Write(ref state, 1); }""";

    /// <param name="template">Has § where <c>partial</c> is missing.</param>
    [Theory]
    [InlineData(Flag)]
    [InlineData($"static § class Outer {{ public § struct Middle<T> {{ {Flag} }} }}")]
    [InlineData(
        """§ class Outer { [Verified, Invariant("state == 0")] partial class Inner { int state; public int Get() => state; } }"""
    )]
    public async Task The_fix_makes_the_type_and_those_around_it_partial(string template)
    {
        string broken = Checker.Usings + template.Replace("§ ", "", StringComparison.Ordinal);
        Assert.Equal("RG0002", Assert.Single(await Checker.RunAsync(broken)).Id);

        string? repaired = await FixRunner.FixAsync(broken, new PartialCodeFix(), compilation =>
            Checker.RunAsync(compilation)
        );

        Assert.Equal(Checker.Usings + template.Replace("§", "partial", StringComparison.Ordinal), repaired);
        await Expect.ProvedAsync(repaired!);
    }
}
