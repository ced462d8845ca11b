using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>"Proved" is said only of code that the proof has walked.</summary>
public sealed class UnseenCodeTests
{
    const string Counter =
        Checker.Usings
        + """
            [Verified, Invariant("count >= 0")] partial class Counter { int count; }
            partial class Counter { [Verified] partial class Inner { } }
            """;

    [Theory]
    [InlineData("partial class Counter { public void Break() => count = -1; }", 1)]
    [InlineData("class Unrelated { }", 0)]
    public async Task A_part_from_another_generator_voids_the_proof(string generated, int errors)
    {
        SyntaxTree later = CSharpSyntaxTree.ParseText(generated, Checker.Language, "/Other.g.cs");
        Compilation compilation = Checker.Generate(Checker.Compile(Counter)).AddSyntaxTrees(later);

        ImmutableArray<Diagnostic> found = await compilation
            .WithAnalyzers([new EscapeAnalyzer()])
            .GetAnalyzerDiagnosticsAsync();

        Assert.Equal(Enumerable.Repeat("RG0003", errors), found.Select(diagnostic => diagnostic.Id));
    }

    [Theory]
    [InlineData("Rest<int>();", true)]
    [InlineData("", false)]
    public async Task A_private_promise_is_reported_only_if_something_calls_it(string call, bool isReported)
    {
        string source = $$"""
            [Verified, Invariant("rests >= 0")]
            partial class Resting { int rests; [StarvationFree] void Rest<T>() { } public void Run() { rests = 1; {{call}} } }
            """;

        Diagnostic proved = Assert.Single(await Checker.RunAsync(Checker.Usings + source));

        Assert.Equal(isReported, proved.Message().Contains("starvation-free: Rest", StringComparison.Ordinal));
    }
}
