using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>Implementations of <see cref="ILock"/>.</summary>
static class LockClasses
{
    /// <summary>State beside the lock's own, which Enter sets and Exit throws if it does not find.</summary>
    enum Memo
    {
        None,
        FlagForEachThread,
        Owner,
        KeptMonitor,
    }

    /// <summary>Adds an unfair lock, and returns its name.</summary>
    /// <param name="model">Null for the model of the program.</param>
    /// <param name="memoPercent">How often it has state beside its own.</param>
    public static string Spinning(
        Draft draft,
        MemoryModel? model = null,
        bool promisesProgress = false,
        int memoPercent = 0
    )
    {
        TypeDraft type = draft.AddVerified(draft.Fresh("Spinning"), model);
        type.Implement("ILock");
        type.Invariant("state == (holder == Nobody ? 0 : 1)");
        type.Rely("(holder == Me) == (Old(holder) == Me)");
        type.Add("int state;");
        type.Add("[Ghost] int holder = Nobody;");
        type.Add("public int Threads => 4;");
        type.Add("[Ghost] Seq<int> ILock.Queue => holder == Nobody ? default : default(Seq<int>).Append(holder);");
        if (promisesProgress)
            type.Attribute("DeadlockFree");

        string take = draft.Choices.Mostly(
            "lock takes by",
            85,
            "Interlocked.CompareExchange(ref state, 1, 0)",
            "Atomic.Exchange(ref state, 1, Ordering.Acquire)",
            "Atomic.Exchange(ref state, 1, Ordering.Relaxed)"
        );
        string free = draft.Choices.Mostly(
            "lock frees by",
            80,
            "Volatile.Write(ref state, 0);",
            "Interlocked.Exchange(ref state, 0);",
            "state = 0;"
        );
        Memo memo = draft.Choices.Mostly<Memo>(100 - memoPercent);
        (string note, string fact, string check) = AddMemo(draft, type, memo);
        string needed =
            memo != Memo.None && draft.Choices.Sometimes("Exit does not ask for the memo", 30) ? "true" : fact;

        const string IsMe = "thread == Me && Me < 4";
        string wait = promisesProgress ? "WaitsFor(holder);" : "";
        type.Add(
            $$"""
            {{new Contract($"{IsMe} && holder != Me", $"Me < 4 && holder == Me && {fact}")}}
            public void Enter(int thread) { while ({{take}} != 0) { {{wait}} } Ghost(holder = Me); {{note}} }
            {{new Contract($"{IsMe} && holder == Me && {needed}", "holder != Me")}}
            public void Exit(int thread) { {{check}} {{free}} Ghost(holder = Nobody); }
            """
        );
        return type.Name;
    }

    /// <summary>Adds a starvation-free lock, which needs no ids, and returns its name.</summary>
    public static string Fair(Draft draft)
    {
        TypeDraft type = draft.AddVerified("Fair", MemoryModel.DotNet);
        type.Implement("ILock");
        type.Attribute("StarvationFree");
        type.Invariant("Queue.IsDistinct && next == serving + (uint)Queue.Count");
        type.Invariant("""Queue.All(t => Local<uint>(t, "ticket") == serving + (uint)Queue.IndexOf(t))""");
        type.Rely("Queue.Contains(Me) == Old(Queue).Contains(Me) && Queue.IndexOf(Me) <= Old(Queue).IndexOf(Me)");
        type.Rely("Implies(Old(Queue).StartsWith(Me), serving == Old(serving))");
        type.Add(
            """
            uint next, serving;
            [Ghost] public Seq<int> Queue { get; private set; }
            public int Threads => int.MaxValue;
            [Requires("!Queue.Contains(Me)"), Ensures("Queue.StartsWith(Me)")]
            public void Enter()
            {
                uint ticket = Interlocked.Increment(ref next) - 1;
                Ghost(Queue = Queue.Append(Me));
                while (Volatile.Read(ref serving) != ticket) { WaitsFor(Queue.Head, Queue.IndexOf(Me)); }
            }
            [Requires("Queue.StartsWith(Me)"), Ensures("!Queue.Contains(Me)")]
            public void Exit() { Volatile.Write(ref serving, serving + 1); Ghost(Queue = Queue.Tail); }
            void ILock.Enter(int thread) => Enter();
            void ILock.Exit(int thread) => Exit();
            """
        );
        return type.Name;
    }

    /// <summary>Returns what Enter does, what then holds, and what Exit does.</summary>
    static (string Note, string Fact, string Check) AddMemo(Draft draft, TypeDraft type, Memo memo)
    {
        if (memo == Memo.None)
            return ("", "true", "");

        const string Throw = "throw new SynchronizationLockException();";
        string modifier = draft.Choices.Sometimes("static memo", 45) ? "static " : "";
        if (memo == Memo.FlagForEachThread)
        {
            type.Add($"""[GuardedBy("t => t == Me")] {modifier}readonly bool[] inside = new bool[4];""");
            return ("inside[thread] = true;", "inside[Me]", $"if (!inside[thread]) {Throw} inside[thread] = false;");
        }

        if (memo == Memo.Owner)
        {
            type.Add("""[GuardedBy("holder == Me")] int owner;""");
            return ("owner = thread + 1;", "owner == Me + 1", $"if (owner != thread + 1) {Throw} owner = 0;");
        }

        type.Add($"""[LockInvariant("!busy")] {modifier}readonly object monitor = new();""");
        type.Add($"[GuardedBy(nameof(monitor))] {modifier}bool busy;");
        string check = draft.Choices.Pick(
            "Exit's use of the monitor",
            "busy = false; Monitor.Exit(monitor);",
            $"lock (monitor) {{ if (busy) {Throw} }}"
        );
        return ("Monitor.Enter(monitor); busy = true;", "Holds(monitor)", check);
    }
}
