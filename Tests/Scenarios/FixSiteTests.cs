using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.CodeFixes;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Scenarios;

/// <summary>A fix that is found in IL edits the right expression, whether the IL is optimized or not.</summary>
public sealed class FixSiteTests
{
    /// <summary>The reader must acquire by its read of <c>flags[0]</c>, or of <c>ready</c>.</summary>
    const string Publication = """
        [Scenario] sealed class S
        {
            readonly int[] flags = new int[3];
            int data, ready, seen = 1;
            [Thread] void Writer() { data = 1; flags[1] = 0; flags[2] = 0; Volatile.Write(ref flags[0], 1); Volatile.Write(ref ready, 1); }
            [Thread] READER
            [Finally] void Check() => Assert(seen == 1);
            static int Pick(int ignored, int flag) => flag;
        }
        """;

    /// <summary>Each thread needs a full fence between its write and its read.</summary>
    const string StoreBuffering = """
        [Scenario(MemoryModel.X86Tso)] sealed class S
        {
            int x, y, a, b;
            [Thread] void Right() { Interlocked.Exchange(ref y, 1); b = x; }
            [Thread] LEFT
            [Finally] void Check() => Assert(a == 1 || b == 1);
        }
        """;

    [Theory]
    [InlineData(
        "void R() { if (Pick(flags[1], flags[0]) == 1) seen = data; }",
        "Pick(flags[1], Volatile.Read(ref flags[0]))"
    )]
    [InlineData(
        "void R() { if ((seen == 1 ? flags[0] : flags[1]) == 1) seen = data; }",
        "? Volatile.Read(ref flags[0]) : flags[1]"
    )]
    [InlineData(
        "void R() { if (Pick(flag: flags[0], ignored: flags[2]) == 1) seen = data; }",
        "flag: Volatile.Read(ref flags[0])"
    )]
    [InlineData("void R() { for (int i = 0; i < ready; i++) seen = data; }", "i < Volatile.Read(ref ready)")]
    [InlineData(
        "void R() { Func<int> get = () => ready; if (get() == 1) seen = data; }",
        "() => Volatile.Read(ref ready)"
    )]
    [InlineData(
        "void R() { int ready = 0; if (ready + this.ready == 1) seen = data; }",
        "ready + Volatile.Read(ref this.ready)"
    )]
    [InlineData("void R() { ref int flag = ref ready; if (flag == 1) seen = data; }", "Volatile.Read(ref flag)")]
    [InlineData("void R() => Assert(ready == 0 || data == 1);", "Assert(Volatile.Read(ref ready) == 0")]
    [InlineData("void R() { if (Atomic.Read(ref ready, Ordering.Relaxed) == 1) seen = data; }", "Ordering.Acquire")]
    public Task An_access_becomes_stronger(string reader, string expected) =>
        ExpectFixAsync(Publication.With("READER", reader), expected);

    [Theory]
    [InlineData("void L() { x = 1; a = y; }", "x = 1; Interlocked.MemoryBarrier(); a = y;")]
    [InlineData("void L() { int one = 1, set = x = one; a = y; }", "set = x = one; Interlocked.MemoryBarrier();")]
    [InlineData(
        "async System.Threading.Tasks.Task L() { x = await System.Threading.Tasks.Task.FromResult(1); a = y; }",
        "Interlocked.MemoryBarrier(); a = y;"
    )]
    [InlineData("void L() { X = 1; a = y; } int X { set => x = value; }", "Interlocked.MemoryBarrier();")]
    public Task A_statement_gets_a_fence(string left, string expected) =>
        ExpectFixAsync(StoreBuffering.With("LEFT", left), expected);

    static async Task ExpectFixAsync(string source, string expected)
    {
        foreach (OptimizationLevel level in Enum.GetValues<OptimizationLevel>())
        {
            string? repaired = await FixRunner.FixAllAsync(Checker.Usings + source, new BarrierCodeFix(), compilation =>
                Checker.RunAsync(
                    compilation.WithOptions(
                        ((CSharpCompilationOptions)compilation.Options).WithOptimizationLevel(level)
                    )
                )
            );

            Assert.True(
                repaired?.Contains(expected, StringComparison.Ordinal),
                $"In {level}, the fix gives:\n{repaired}"
            );
            await Expect.ProvedAsync(repaired!);
        }
    }
}
