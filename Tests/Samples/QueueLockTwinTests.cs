namespace RgCheck.Tests.Samples;

/// <summary>Twins of the queue locks. Each row gives the change, the diagnostic, and the code that it points at.</summary>
public sealed class QueueLockTwinTests
{
    [Theory]
    [InlineData("serving) != ticket", "serving) < ticket", "RG1002", "Enter")]
    [InlineData("serving + 1);", "serving + 2);", "RG1003", "Volatile.Write(ref serving, serving + 2);")]
    [InlineData("Interlocked.Increment(ref next) - 1", "next++", "RG1003", "uint ticket = next++;")]
    public Task TicketLock(string old, string mistake, string id, string at) =>
        Expect.ReportAsync(Sample.Source(nameof(TicketLock)).With(old, mistake), id, at);

    [Theory]
    [InlineData("procs[thread].Node = procs[thread].Tmp;", "", "RG1002", "Exit")]
    [InlineData(
        "Ghost(reserved[Me] = procs[Me].Tmp);",
        "",
        "RG1003",
        "Atomic.Write(ref procs[thread].Node->Pending, false, Ordering.Release);"
    )]
    [InlineData(
        "Atomic.Write(ref node->Pending, true, Ordering.Relaxed);",
        "",
        "RG1003",
        "Node* prev = Atomic.Exchange(ref tail, node, Ordering.Release);"
    )]
    [InlineData("((nuint)threads + 1)", "(nuint)threads", "RG1009", "tail->Pending")]
    public Task ClhLock(string old, string mistake, string id, string at) =>
        Expect.ReportAsync(Sample.Source(nameof(ClhLock)).With(old, mistake), id, at);

    [Theory]
    [InlineData("mine[thread] = prev;", "", "RG1002", "Exit")]
    public Task ScottClhLock(string old, string mistake, string id, string at) =>
        Expect.ReportAsync(Sample.Source(nameof(ScottClhLock)).With(old, mistake), id, at);

    [Theory]
    [InlineData("!slots[thread].Flag);", "true);", "RG1003", "Volatile.Write(ref slots[thread].Flag, true);")]
    [InlineData("tail = 1;", "tail = 0;", "RG1003", "ArrayQueueLock")]
    public Task ArrayQueueLock(string old, string mistake, string id, string at) =>
        Expect.ReportAsync(Sample.Source(nameof(ArrayQueueLock)).With(old, mistake), id, at);

    [Fact]
    public Task McsLock_must_reset_next() =>
        Expect.ReportAsync(
            Sample.Source("McsLock").With("nodes[thread].Next = None;", ""),
            "RG1003",
            "int prev = Interlocked.Exchange(ref last, thread);"
        );

    [Fact]
    public Task McsLock_must_be_busy_before_it_links() =>
        Expect.ReportAsync(
            Sample
                .Source("McsLock")
                .With("nodes[thread].Busy = true;", "")
                .With("At(\"waiting\");", "At(\"waiting\"); nodes[thread].Busy = true;")
                .With("nodes[b].Busy &&", "(nodes[b].Busy || IsAt(b, \"linking\")) &&"),
            "RG1003",
            "nodes[prev].Next = thread;"
        );

    [Fact]
    public Task McsLock_must_wait_for_a_late_successor() =>
        Expect.ReportAsync(
            Sample.Source("McsLock").With(".Next)) == None)", ".Next)) == -2)"),
            "RG1009",
            "nodes[next].Busy"
        );
}
