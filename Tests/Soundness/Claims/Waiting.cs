using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A wait for a latch ends, because thread 2 is obliged to open it. The client calls what it is obliged to call, and nothing
/// else. It may wait on two instances at once, each on a thread of its own.
/// </summary>
static class Waiting
{
    enum Wait
    {
        Spin,
        Condition,
        Monitor,
    }

    /// <summary>Where the promise stands.</summary>
    enum Promiser
    {
        PublicMethod,
        Type,
        PrivateMethod,
        PrivateGenericMethod,
        PrivateMethodWithContract,
        CallerOfHelperWithContract,
        CallerOfRecursion,
    }

    /// <param name="Await">Statements that wait. They have the thread's id in <c>n</c>.</param>
    /// <param name="Open">Statements that end the wait.</param>
    /// <param name="Needs">What the waiter must require.</param>
    sealed record Mechanism(string Await, string Open, string Needs, string Promise);

    const string Helpful = "WaitsFor(ready ? Me : 2, 0);";

    public static void Write(Draft draft)
    {
        TypeDraft subject = draft.Subject;
        subject.Threads = 3;
        subject.Rely("Implies(Me == 2 || Old(ready), ready == Old(ready))");
        subject.Add("readonly int waiter; public Subject(int id) { waiter = id == 0 ? 0 : 1; }");

        Wait wait = draft.Choices.Pick(
            nameof(Wait),
            Wait.Spin,
            Wait.Spin,
            Wait.Spin,
            Wait.Condition,
            Wait.Condition,
            Wait.Monitor
        );
        Mechanism mechanism = wait switch
        {
            Wait.Spin => Spin(draft),
            Wait.Condition => OnCondition(draft),
            _ => OnMonitor(draft),
        };
        AddWaiter(draft, mechanism);

        bool isObliged = !draft.Choices.Sometimes("nobody must open it", 15);
        string opens = $"""[Requires("Me == 2 && !ready"){(isObliged ? ", Obligation" : "")}]""";
        subject.Add($"{opens} public void Open() {{ {mechanism.Open} }}");

        int instances = wait != Wait.Spin && draft.Choices.Sometimes("two instances", 60) ? 2 : 1;
        for (int id = 0; id < instances; id++)
        {
            draft.Client.Instance($"latch{id}", $"new Subject({id})");
            draft.Client.OnThread(id, $"latch{id}.Await({id});");
            if (isObliged)
                draft.Client.OnThread(2, $"latch{id}.Open();");
        }
    }

    static Mechanism Spin(Draft draft)
    {
        draft.Subject.Add("bool ready;");
        string read = draft.Choices.Mostly("read", 65, "Volatile.Read(ref ready)", "ready");
        string hint = draft.Choices.Sometimes("no helpful thread", 10) ? "" : Helpful;
        string round = draft.Choices.Mostly(
            "round",
            40,
            "",
            "Thread.Yield();",
            "Thread.SpinWait(1);",
            "Volatile.ReadBarrier();",
            "Interlocked.MemoryBarrier();",
            "if (n > 5) Interlocked.MemoryBarrier();",
            "_ = Volatile.Read(ref ready);",
            "if (Volatile.Read(ref ready)) { }"
        );
        string open = draft.Choices.Mostly(
            "opens by",
            60,
            "Volatile.Write(ref ready, true);",
            "ready = true;",
            "if (waiter == 1) Volatile.Write(ref ready, true);"
        );
        string promise = draft.Choices.Pick("promise", "StarvationFree", "DeadlockFree");
        return new($"while (!{read}) {{ {hint} {round} }}", open, "n == Me", promise);
    }

    static Mechanism OnCondition(Draft draft)
    {
        string modifier = draft.Choices.Sometimes("shared by all instances", 45) ? "static " : "";
        string wake = draft.Choices.Mostly("wakes by", 65, "changed.Signal();", "changed.Broadcast();", "");
        draft.Subject.Add($"{modifier}readonly ConditionVariable changed = new();");
        draft.Subject.Add($"[{Sleepers("changed")}] readonly {LockClasses.Fair(draft)} gate = new();");
        draft.Subject.Add("[GuardedBy(nameof(gate))] bool ready;");
        return new(
            $"gate.Enter(); while (!ready) {{ {Helpful} changed.Wait(gate, n); }} gate.Exit();",
            $"gate.Enter(); ready = true; {wake} gate.Exit();",
            "n == Me && Me < gate.Threads",
            "StarvationFree"
        );
    }

    static Mechanism OnMonitor(Draft draft)
    {
        string wake = draft.Choices.Mostly("wakes by", 65, "Monitor.Pulse(gate);", "Monitor.PulseAll(gate);", "");
        draft.Subject.Attribute("DeadlockFree");
        draft.Subject.Add($"[{Sleepers("gate")}] readonly object gate = new();");
        draft.Subject.Add("[GuardedBy(nameof(gate))] bool ready;");
        return new(
            "lock (gate) { while (!ready) { WaitsFor(ready ? Me : 2); Monitor.Wait(gate); } }",
            $"lock (gate) {{ ready = true; {wake} }}",
            "n == Me",
            "DeadlockFree"
        );
    }

    /// <summary>The lock invariant that only the waiter sleeps, and only while the latch is shut.</summary>
    static string Sleepers(string condition) =>
        TypeDraft.Clause(
            "LockInvariant",
            $"ForAll(t => SleepsOn(t) == null || (t == waiter && SleepsOn(t) == {condition} && !ready))"
        );

    static void AddWaiter(Draft draft, Mechanism mechanism)
    {
        string requires = $"""[Requires("{mechanism.Needs} && Me == waiter")]""";
        string promise = $"[{mechanism.Promise}]";
        string waits = $"{{ {mechanism.Await} }}";
        string caller = $"{requires} public void Await(int n)";
        Promiser promiser = draft.Choices.Mostly<Promiser>(40);
        if (promiser == Promiser.Type)
            draft.Subject.Attribute(mechanism.Promise);

        string members = promiser switch
        {
            Promiser.PublicMethod => $"{promise} {caller} {waits}",
            Promiser.Type => $"{caller} {waits}",
            Promiser.PrivateMethod => $"{caller} => Inner(n); {promise} void Inner(int n) {waits}",
            Promiser.PrivateGenericMethod => $"{caller} => Inner<int>(n); {promise} void Inner<T>(int n) {waits}",
            Promiser.PrivateMethodWithContract =>
                $"{caller} => Inner(n); {promise} {requires} void Inner(int n) {waits}",
            Promiser.CallerOfHelperWithContract =>
                $"{promise} {caller} => Inner(n); {requires} void Inner(int n) {waits}",
            _ =>
                $"{promise} {caller} => Inner(n, 1); {requires} void Inner(int n, int depth) {{ if (depth > 0) Inner(n, 0); else {waits} }}",
        };
        draft.Subject.Add(members);
    }
}
