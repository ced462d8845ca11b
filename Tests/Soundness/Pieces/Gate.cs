using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

enum GateKind
{
    Monitor,
    This,
    Lock,
    PublicMonitor,
    LockClass,
    LockInterface,
}

/// <summary>A lock of the subject. Code that takes it has the thread's id in an <c>int n</c>.</summary>
sealed record Gate(string Name, GateKind Kind, bool IsStatic)
{
    public bool IsReentrant => Kind is not (GateKind.LockClass or GateKind.LockInterface);

    public bool IsMonitor => Kind is GateKind.Monitor or GateKind.This or GateKind.PublicMonitor;

    /// <summary>What a method that takes it must require.</summary>
    public string Precondition => IsReentrant ? "n == Me" : $"n == Me && Me < {Name}.Threads";

    public string Guard => TypeDraft.Clause("GuardedBy", Name);

    public string Enter =>
        Kind switch
        {
            _ when IsMonitor => $"Monitor.Enter({Name});",
            GateKind.Lock => $"{Name}.Enter();",
            _ => $"{Name}.Enter(n);",
        };

    public string Exit => Enter.Replace("Enter", "Exit", StringComparison.Ordinal);

    /// <summary>Adds the field that holds the lock.</summary>
    /// <param name="invariant">What holds while it is free; null for nothing.</param>
    public void Declare(Draft draft, string? invariant)
    {
        if (Kind == GateKind.This)
        {
            if (invariant is not null)
                draft.Subject.Invariant($"IsLocked(this) || {invariant}");
            return;
        }

        string attribute = invariant is null ? "" : $"[{TypeDraft.Clause("LockInvariant", invariant)}] ";
        string field = Kind switch
        {
            GateKind.Monitor => $"readonly object {Name} = new();",
            GateKind.PublicMonitor => $"public readonly object {Name} = new();",
            GateKind.Lock => $"readonly Lock {Name} = new();",
            GateKind.LockClass => $"readonly {LockClasses.Spinning(draft)} {Name} = new();",
            _ => $"readonly ILock {Name} = new {LockClasses.Spinning(draft, MemoryModel.DotNet)}();",
        };
        draft.Subject.Add(attribute + Draft.Modifier(IsStatic) + field);
    }

    /// <summary>Runs the statements while it holds the lock.</summary>
    public string Section(Draft draft, string statements)
    {
        string bare = $"{Enter} {statements} {Exit}";
        string leaves = $"try {{ {statements} }} finally {{ {Exit} }}";
        string guarded = $"{Enter} {leaves}";
        if (!IsReentrant)
            return draft.Choices.Sometimes("section has no finally", 40) ? bare : guarded;

        string attempt = IsMonitor ? $"Monitor.TryEnter({Name})" : $"{Name}.TryEnter()";
        return draft.Choices.Mostly("section", 60, "lock", "bare", "finally", "tries first", "twice") switch
        {
            "lock" => $"lock ({Name}) {{ {statements} }}",
            "bare" => bare,
            "finally" => guarded,
            "tries first" => $"if (!{attempt}) {Enter} {leaves}",
            _ => $"lock ({Name}) lock ({Name}) {{ {statements} }}",
        };
    }

    /// <summary>Chooses a lock, which is not declared yet.</summary>
    public static Gate Pick(Draft draft, string name)
    {
        GateKind kind = draft.Choices.Pick(nameof(GateKind), [.. Enum.GetValues<GateKind>(), GateKind.This]);
        return kind == GateKind.This ? new("this", kind, IsStatic: false) : new(name, kind, draft.PickIsStatic());
    }
}
