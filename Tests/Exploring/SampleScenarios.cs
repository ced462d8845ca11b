using RgCheck.Tests.Samples;

namespace RgCheck.Tests.Exploring;

/// <summary>A scenario for each sample, named <c>Trial</c>, that can fail only in a way that the sample's proof rules out.</summary>
static class SampleScenarios
{
    /// <summary>The scenario is appended to its sample's file, and so lies in that namespace.</summary>
    public const string Type = "RgCheck.Samples.Trial";

    const string Counted =
        """[GuardedBy("true")] int count; [Finally] void Check() => Assert(count == THREADS * ROUNDS);""";

    public static string Members(string sample, int threads, int rounds)
    {
        string Each(string body) =>
            string.Concat(
                Enumerable
                    .Range(0, threads)
                    .Select(me =>
                        $"[Thread] void T{me}() {{ int me = {me}; for (int i = 0; i < {rounds}; i++) {{ {body} }} }}\n"
                    )
            );
        string counted = Counted.Replace("THREADS * ROUNDS", $"{threads * rounds}", StringComparison.Ordinal);
        return sample switch
        {
            "ArrayQueueLock" or "ClhLock" or "McsLock" or "ScottClhLock" =>
                $"readonly {sample} it = new({threads}); {counted} {Each("it.Enter(me); count++; it.Exit(me);")}",
            "TicketLock" =>
                $"readonly TicketLock it = new(uint.MaxValue); {counted} {Each("it.Enter(); count++; it.Exit();")}",
            "DecrementSpinLock" or "TestAndTestAndSetLock" =>
                $"readonly {sample} it = new(); {counted} {Each("it.Enter(); count++; it.Exit();")}",
            "PetersonLock" => $"readonly PetersonLock it = new(); {Each("it.Increment(me);")}",
            "ReaderWriterSpinLock" =>
                $"""readonly {sample} it = new(); [GuardedBy("true")] int count; {Each("if (me == i) { it.EnterRead(); _ = count; it.ExitRead(); } else { it.EnterWrite(); count++; it.ExitWrite(); }")}""",
            "FourSlotRegister" =>
                $"readonly FourSlotRegister<long> it = new(0); {Each("if (me == 0) { it.Write(i + 1); it.Write(i + 5); } else it.Read();")}",
            "RingBuffer" =>
                $"readonly RingBuffer<long> it = new(); {Each("if (me == 0) it.TryAdd(i + 1); else it.TryTake(out _);")}",
            "SeqLock" =>
                $"readonly SeqLock it = new(); {Each("if (me == 0) it.Write(2 * i + 1, 2 * i + 2); else { var (from, to) = it.Read(); Assert(from <= to); }")}",
            "TreiberStack" =>
                $"readonly TreiberStack<int> it = new(); {Each("it.Push(me + 1); Assert(!it.TryPop(out int item) || item >= 0);")}",
            _ => "",
        };
    }

    public static bool PromisesProgress(string sample) =>
        Sample.Source(sample).Split("StarvationFree").Length + Sample.Source(sample).Split("DeadlockFree").Length > 2;

    public static string With(string source, string sample, int threads = 2, int rounds = 2) =>
        $"{source}\n[Scenario] sealed class Trial {{ {Members(sample, threads, rounds)} }}";

    public static IEnumerable<string> Names => Sample.Names.Where(name => Members(name, 2, 1) != "");
}
