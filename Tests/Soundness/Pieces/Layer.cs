using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>The least that a proof must know of a read of a latch.</summary>
enum ReadNeed
{
    /// <summary>It gives the value.</summary>
    Exact,

    /// <summary>If the latch was set, it gives 1.</summary>
    MissesNothing,

    /// <summary>If it gives 1, the latch was set.</summary>
    InventsNothing,

    /// <summary>The caller knows that the latch is set, and it gives 1.</summary>
    KnownSet,
}

/// <summary>A verified class with atomic methods, whose abstract state is one <c>int</c> called <c>Value</c>.</summary>
sealed class Layer
{
    readonly Draft draft;
    readonly bool isLocked;
    bool isLatch;

    public Layer(Draft draft, string name)
    {
        this.draft = draft;
        isLocked = draft.Choices.Sometimes("layer uses a monitor", 20);
        Type = draft.AddVerified(name);

        string guard = isLocked ? "[GuardedBy(nameof(gate))] " : "";
        if (isLocked)
            Type.Add("""[LockInvariant("Value == v")] readonly object gate = new();""");
        else
            Type.Invariant("Value == v");
        Type.Add($"{guard}int v;");
        Type.Add($"[Ghost] {guard}public int Value {{ get; private set; }}");
        Type.Add($$"""[Ensures("Value == 0")] public {{name}}() { Begin(); }""");
        Type.Add("partial void Begin();");
    }

    public TypeDraft Type { get; }

    /// <summary>From now on callers may only set it to 1.</summary>
    public void MakeLatch()
    {
        isLatch = true;
        Type.Rely("Implies(Old(Value) == 1, Value == 1)");
    }

    /// <summary>Adds a method that takes the new value, and returns its name.</summary>
    public string AddSetter()
    {
        string name = draft.Fresh("Set");
        string store = isLocked
            ? "v = x;"
            : draft.Choices.Mostly(
                "layer's store",
                70,
                "Interlocked.Exchange(ref v, x);",
                "Volatile.Write(ref v, x);",
                "Interlocked.MemoryBarrier(); Volatile.Write(ref v, x);",
                "Atomic.Exchange(ref v, x, Ordering.Release);"
            );
        string precondition = isLatch ? """[Requires("x == 1")] """ : "";
        string body = Surround($"{store} Ghost(Value = x);", countPercent: 25);
        Type.Add($$"""{{precondition}}[Atomic("Value == x")] public void {{name}}(int x) { {{body}} }""");
        return name;
    }

    /// <summary>Adds a method that returns the value, and returns its name.</summary>
    public string AddGetter(ReadNeed need)
    {
        string name = draft.Fresh("Get");
        bool saysLittle = isLatch && need != ReadNeed.Exact && draft.Choices.Sometimes("layer says only " + need, 70);
        string specification = (saysLittle ? need : ReadNeed.Exact) switch
        {
            ReadNeed.MissesNothing => """Atomic("Implies(Old(Value) == 1, Result<int>() == 1)")""",
            ReadNeed.InventsNothing => """Atomic("Implies(Result<int>() == 1, Old(Value) == 1)")""",
            ReadNeed.KnownSet => """Requires("Value == 1"), Atomic("Result<int>() == 1")""",
            _ => """Atomic("Result<int>() == Old(Value)")""",
        };
        string load = isLocked
            ? "v"
            : draft.Choices.Pick(
                "layer's load",
                "Interlocked.CompareExchange(ref v, 0, 0)",
                "Volatile.Read(ref v)",
                "Volatile.Read(ref v)",
                "Atomic.CompareExchange(ref v, 0, 0, Ordering.Acquire)"
            );
        string body = Surround($"seen = {load};", countPercent: saysLittle && need == ReadNeed.KnownSet ? 70 : 20);
        Type.Add($"[{specification}] public int {name}() {{ int seen; {body} return seen; }}");
        return name;
    }

    /// <summary>Puts the access under the layer's lock, or beside a step that has no effect on the abstract state.</summary>
    string Surround(string access, int countPercent)
    {
        if (isLocked)
            return $"lock (gate) {{ {access} }}";

        const string Count = "Interlocked.Increment(ref calls);";
        string order = draft.Choices.Mostly(
            "layer counts calls",
            100 - countPercent,
            "never",
            "before",
            "after",
            "after",
            "after"
        );
        if (order == "never")
            return access;

        Type.Add("int calls;");
        return order == "before" ? $"{Count} {access}" : $"{access} {Count}";
    }
}
