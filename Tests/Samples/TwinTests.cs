using RgCheck.Tests.Barriers;

namespace RgCheck.Tests.Samples;

/// <summary>A twin is a sample with one mistake. Each row gives the change, the diagnostic, and the code that it points at.</summary>
public sealed class TwinTests
{
    [Theory]
    [InlineData(
        "Interlocked.Exchange(ref state, Taken) != Free",
        "Volatile.Read(ref state) != Free",
        "RG1003",
        "Volatile.Read(ref state) != Free"
    )]
    [InlineData("Requires(\"holder == Me\"), ", "", "RG1004", "Volatile.Write(ref state, Free);")]
    [InlineData("Volatile.Write(ref state, Free);", "state = Free;", "RG2002", "state")]
    [InlineData("Volatile.Read(ref state)", "state", "RG2003", "state")]
    public Task TestAndTestAndSetLock(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(TestAndTestAndSetLock), old, mistake, id, at);

    [Theory]
    [InlineData(
        "Decrement(ref counter) < 0",
        "Decrement(ref counter) < -1",
        "RG1004",
        "Interlocked.Decrement(ref counter) < -1"
    )]
    [InlineData("Interlocked.Decrement(ref counter)", "--counter", "RG1003", "--counter < 0")]
    [InlineData(
        "Volatile.Write(ref counter, 1);",
        "Interlocked.Increment(ref counter);",
        "RG1003",
        "Interlocked.Increment(ref counter);"
    )]
    [InlineData("while (Volatile.Read(ref counter) <= 0)", "", "RG1003", "Interlocked.Decrement(ref counter) < 0")]
    [InlineData("Volatile.Write(ref counter, 1);", "counter = 1;", "RG2002", "counter")]
    public Task DecrementSpinLock(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(DecrementSpinLock), old, mistake, id, at);

    [Theory]
    [InlineData("ref turn, other", "ref turn, me", "RG1003", "Volatile.Write(ref turn, me);")]
    [InlineData("return result;", "return count;", "RG1008", "count")]
    [InlineData("        Exit(me);", "Exit(1 - me);", "RG1001", "Exit(1 - me)")]
    [InlineData("Interlocked.MemoryBarrier();", "", "RG2001", "Volatile.Read(ref wants[other])")]
    public Task PetersonLock(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(PetersonLock), old, mistake, id, at);

    [Theory]
    [InlineData(
        "1 - Volatile.Read(ref reading)",
        "Volatile.Read(ref reading)",
        "RG1003",
        "int pair = Volatile.Read(ref reading);"
    )]
    [InlineData("1 - slot[pair]", "slot[pair]", "RG1003", "int index = slot[pair];")]
    [InlineData(
        "return data[2 * pair + index];",
        "return data[2 * pair + 1 - index];",
        "RG1008",
        "data[2 * pair + 1 - index]"
    )]
    [InlineData("new T[4]", "new T[3]", "RG1009", "data[2 * pair + index]")]
    public Task FourSlotRegister(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(FourSlotRegister), old, mistake, id, at);

    [Theory]
    [InlineData(">= Capacity)", "> Capacity)", "RG1008", "items[next % Capacity]")]
    [InlineData("next == long.MaxValue", "next < 0", "RG1003", "Volatile.Write(ref tail, next + 1);")]
    [InlineData("[Requires(\"Me == Consumer\")]", "", "RG1008", "items[next % Capacity]")]
    [InlineData("Volatile.Write(ref tail, next + 1);", "tail = next + 1;", "RG2001", "tail")]
    public Task RingBuffer(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(RingBuffer), old, mistake, id, at);

    [Theory]
    [InlineData("before % 2 == 0 && ", "", "RG1002", "return (from, to);")]
    [InlineData(" && before == version", "", "RG1002", "return (from, to);")]
    [InlineData("version = before + 1;", "", "RG1003", "Volatile.Write(ref low, from);")]
    [InlineData("before > long.MaxValue - 2", "before < 0", "RG1004", "Volatile.Write(ref version, before + 2);")]
    [InlineData("Volatile.ReadBarrier();", "", "RG2001", "low")]
    public Task SeqLock(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(SeqLock), old, mistake, id, at);

    [Theory]
    [InlineData(
        "state)) == Writing)",
        "state)) < Writing)",
        "RG1003",
        "Interlocked.CompareExchange(ref state, seen + 1, seen) != seen"
    )]
    [InlineData(
        "Interlocked.Decrement(ref state);",
        "Volatile.Write(ref state, Free);",
        "RG1003",
        "Volatile.Write(ref state, Free);"
    )]
    public Task ReaderWriterSpinLock(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(ReaderWriterSpinLock), old, mistake, id, at);

    [Theory]
    [InlineData(
        "node.Next = seen = top;",
        "seen = top; node.Next = top;",
        "RG1003",
        "Interlocked.CompareExchange(ref top, node, seen) != seen"
    )]
    [InlineData(
        "seen.Next, seen)",
        "null, seen)",
        "RG1003",
        "Interlocked.CompareExchange(ref top, null, seen) != seen"
    )]
    [InlineData("item = seen.Item;", "item = seen.Next!.Item;", "RG1009", "seen.Next!.Item")]
    public Task TreiberStack(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(TreiberStack), old, mistake, id, at);

    [Theory]
    [InlineData("return seen;", "return (checking, seen.Item2);", "RG1008", "checking")]
    [InlineData("savings += amount;", "", "RG1003", "gate.Exit(thread);")]
    [InlineData("amount <= checking", "true", "RG1003", "gate.Exit(thread);")]
    public Task Account(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(Account), old, mistake, id, at);

    [Fact]
    public async Task The_plain_unlock_of_Linux_protects_data_on_X86Tso_but_not_on_DotNet()
    {
        string linux = Sample
            .Source(nameof(DecrementSpinLock))
            .With("Volatile.Write(ref counter, 1);", "counter = 1;")
            .With(
                "int Waiters()",
                """
                [GuardedBy("holder == Me")] int data;

                [Requires("holder != Me && !waiting[Me]")]
                public void Update() { Enter(); data++; Exit(); }

                int Waiters()
                """
            );
        await Expect.ProvedAsync(linux.Under(MemoryModel.X86Tso));
        await Expect.ReportAsync(linux, "RG2001", "counter");
    }

    [Fact]
    public Task The_ring_buffer_needs_no_barrier_on_X86Tso() =>
        Expect.ProvedAsync(WrittenBarrier.AllPlain(Sample.Source(nameof(RingBuffer))).Under(MemoryModel.X86Tso));

    [Theory]
    [InlineData(nameof(SeqLock), MemoryModel.X86Tso)]
    [InlineData(nameof(PetersonLock), MemoryModel.Sequential)]
    [InlineData(nameof(FourSlotRegister), MemoryModel.Sequential)]
    public Task A_stronger_model_needs_no_fence(string name, MemoryModel model) =>
        Expect.ProvedAsync(WrittenBarrier.WithoutFences(Sample.Source(name)).Under(model));

    static Task ReportsAsync(string name, string old, string mistake, string id, string at) =>
        Expect.ReportAsync(Sample.Source(name).With(old, mistake), id, at);
}
