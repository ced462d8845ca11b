using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.Diagnostics;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Scenarios;

/// <summary>A failing execution of compiled code, as the user reads it.</summary>
public sealed class TraceTests
{
    [Theory]
    [InlineData("object", OptimizationLevel.Debug)]
    [InlineData("object", OptimizationLevel.Release)]
    [InlineData("Lock", OptimizationLevel.Debug)]
    [InlineData("Lock", OptimizationLevel.Release)]
    public async Task A_deadlock_says_who_takes_and_who_waits_for_which_lock(string gate, OptimizationLevel level)
    {
        string source = $$"""
            [Scenario] sealed class Deadlock
            {
                readonly {{gate}} a = new(), b = new();
                int left, right;
                [Thread] void Left() { lock (a) { lock (b) { left++; } } }
                [Thread] void Right() { right++; lock (b) { right++; lock (a) { right++; } } }
            }
            """;

        string[] trace = await TraceAsync(source, level);

        Assert.Equal(["Left takes the lock 'a' (line 9)", "Right takes the lock 'b' (line 10)"], trace[..2].Order());
        Assert.Equal(
            ["Left waits for ever at 'lock (b)' (line 9)", "Right waits for ever at 'lock (a)' (line 10)"],
            trace[2..]
        );
    }

    [Fact]
    public async Task A_call_of_a_library_is_one_step_unless_another_thread_comes_between()
    {
        const string Source = """
            [Scenario] sealed class Drain
            {
                readonly System.Collections.Concurrent.ConcurrentQueue<int> queue = new();
                [Thread] void Put() => queue.Enqueue(1);
                [Thread] void Take() { while (!queue.TryDequeue(out _)) { } throw new InvalidOperationException(); }
            }
            """;

        string[] trace = await TraceAsync(Source, OptimizationLevel.Debug);

        Assert.Equal(
            ["Put is in 'queue.Enqueue(1)' (line 8)", "Take is in 'queue.TryDequeue(out _)' (line 9)"],
            trace[..^1].Distinct().Order()
        );
        Assert.DoesNotContain(trace.Zip(trace.Skip(1)), pair => pair.First == pair.Second);
        Assert.StartsWith("Take stops: the InvalidOperationException from", trace[^1], StringComparison.Ordinal);
    }

    static async Task<string[]> TraceAsync(string source, OptimizationLevel level)
    {
        CSharpCompilation compilation = Checker.Compile(Checker.Usings + source);
        Diagnostic found = Assert.Single(
            await Checker.RunAsync(compilation.WithOptions(compilation.Options.WithOptimizationLevel(level)))
        );
        return found.Properties[ReportProperties.Trace]!.Split('\n');
    }
}
