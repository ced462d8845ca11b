using Microsoft.CodeAnalysis;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Exploring;

public sealed class ExplanationTests
{
    const string Counter =
        Checker.Usings
        + """
            [Verified, Invariant("count != 3")]
            public partial class Counter
            {
                int count;
                public void Step() => Interlocked.CompareExchange(ref count, 3, 1);
            }
            """;

    [Fact]
    public async Task A_weak_invariant_is_called_so_with_the_state_that_it_allows() =>
        Assert.Equal(
            "this step on 'count' may break the invariant 'count != 3' (line 5). No failing execution within these bounds (2 threads, 3 threads, small arguments); "
                + "the invariant may be too weak. The proof cannot rule out count = 1",
            Assert.Single(await Checker.RunAsync(Counter)).Message()
        );

    [Fact]
    public async Task Wrong_code_gets_its_shortest_execution() =>
        Assert.EndsWith(
            "This execution fails: thread 0 calls Step() (line 9); thread 0 changes 'count' from 0 to 3 (line 9)",
            Assert.Single(await Checker.RunAsync(Counter.With("3, 1", "3, 0"))).Message(),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("TicketLock", "!= ticket)", "< ticket)", "calls new TicketLock(4294967295)")]
    [InlineData("McsLock", "nodes[thread].Next = None;", "", "thread 0 calls Enter(0)")]
    [InlineData("ClhLock", "procs[thread].Node = procs[thread].Tmp;", "", "thread 0 calls Exit(0)")]
    [InlineData("Account", "savings += amount;", "", "thread 0 releases 'gate'")]
    [InlineData("PetersonLock", "Interlocked.MemoryBarrier();", "", "ahead of the write to")]
    [InlineData("TreiberStack", "seen.Next, seen)", "null, seen)", "calls TryPop(item)")]
    public async Task A_broken_sample_gets_an_execution(string name, string old, string mistake, string step)
    {
        Diagnostic explained = Assert.Single(
            await Checker.RunAsync(Sample.Source(name).With(old, mistake)),
            diagnostic => diagnostic.Message().Contains("This execution fails", StringComparison.Ordinal)
        );

        Assert.Contains(step, explained.Properties["trace"], StringComparison.Ordinal);
    }
}
