using BenchmarkDotNet.Attributes;
using RgCheck.Samples;

namespace RgCheck.Benchmarks;

/// <summary>The time for one entry, increment and exit, when one or two threads do nothing else. Every lock is called through delegates.</summary>
public class LockBenchmark
{
    const int Rounds = 200_000;

    [Params(1, 2)]
    public int Threads { get; set; }

    [Benchmark(Baseline = true, OperationsPerInvoke = Rounds)]
    public void SystemSpinLock()
    {
        var gate = new SpinLock(enableThreadOwnerTracking: false);
        Run(
            _ =>
            {
                bool taken = false;
                gate.Enter(ref taken);
            },
            _ => gate.Exit(useMemoryBarrier: false)
        );
    }

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void SystemLock()
    {
        var gate = new Lock();
        Run(_ => gate.Enter(), _ => gate.Exit());
    }

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void TestAndTestAndSet() => Run(new TestAndTestAndSetLock());

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Ticket() => Run(new TicketLock());

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Clh()
    {
        using var gate = new ClhLock(Threads);
        Run(gate);
    }

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void ScottClh() => Run(new ScottClhLock(Threads));

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Mcs() => Run(new McsLock(Threads));

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void ArrayQueue() => Run(new ArrayQueueLock(Threads));

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Decrement()
    {
        var gate = new DecrementSpinLock();
        Run(_ => gate.Enter(), _ => gate.Exit());
    }

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Peterson()
    {
        var gate = new PetersonLock();
        Run(gate.Enter, gate.Exit);
    }

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void ReaderWriter()
    {
        var gate = new ReaderWriterSpinLock();
        Run(_ => gate.EnterWrite(), _ => gate.ExitWrite());
    }

    void Run(ILock gate) => Run(gate.Enter, gate.Exit);

    void Run(Action<int> enter, Action<int> exit)
    {
        int count = 0;
        using var start = new Barrier(Threads);
        void Work(int me)
        {
            start.SignalAndWait();
            for (int round = Rounds / Threads; round > 0; round--)
            {
                enter(me);
                count++;
                exit(me);
            }
        }
        Task[] others = [.. Enumerable.Range(1, Threads - 1).Select(me => Task.Run(() => Work(me)))];
        Work(0);
        Task.WaitAll(others);
        if (count != Rounds)
            throw new InvalidOperationException("The lock lost an update.");
    }
}
