using RgCheck.Logic.Memory;

namespace RgCheck.Logic.Program;

/// <summary>A type with its specification. One that is not verified has only fence requirements.</summary>
public sealed record CheckedType(string Name, SourceSpan Span, MemoryRules Model, bool IsVerified)
{
    /// <summary>The name that its fields give as their owner.</summary>
    public required string FullName { get; init; }

    public int? Threads { get; init; }

    public bool IsStruct { get; init; }

    /// <summary>Whether the target framework has <c>Volatile.ReadBarrier</c> and <c>WriteBarrier</c>.</summary>
    public bool HasOneWayBarriers { get; init; }

    public ImmutableArray<Field> Fields { get; init; } = [];

    public ImmutableArray<Clause> Invariants { get; init; } = [];

    public ImmutableArray<Clause> Relies { get; init; } = [];

    public ImmutableArray<Clause> Guarantees { get; init; } = [];

    public ImmutableArray<Guard> Guards { get; init; } = [];

    public ImmutableArray<Requirement> Requirements { get; init; } = [];

    /// <summary>How it implements <c>ILock</c>, if it does.</summary>
    public LockMembers? Lock { get; init; }

    public Method? StaticConstructor { get; init; }

    public ImmutableArray<Method> Constructors { get; init; } = [];

    public ImmutableArray<Method> Methods { get; init; } = [];

    /// <summary>The getters of the <c>[Ghost]</c> properties that have code and are not private. Real code may run them.</summary>
    public ImmutableArray<Method> GhostGetters { get; init; } = [];

    /// <summary>The names that nested types may use in code that runs outside the proof.</summary>
    public ImmutableHashSet<string> NamesInNestedTypes { get; init; } = [];

    /// <summary>The full names of the verified types that stand on this one as a lower layer, directly or not.</summary>
    public ImmutableHashSet<string> UpperLayers { get; init; } = [];

    /// <summary>Whether other proofs use its contracts in place of its code.</summary>
    public bool ServesProofs => Lock is not null || !UpperLayers.IsEmpty;

    /// <summary>A nested type may use no private field but a static readonly one.</summary>
    public bool IsReadableOutside(Field field) =>
        !field.IsPrivate
        || field.IsAbstract
        || (
            field is { IsStatic: true } and ({ IsReadOnly: true } or { Type: StructType { IsLayer: true } })
            && NamesInNestedTypes.Contains(field.Name)
        );
}

/// <param name="Queue">The getter of <c>ILock.Queue</c>.</param>
/// <param name="Threads">The getter of <c>ILock.Threads</c>.</param>
public sealed record LockMembers(Procedure Queue, Procedure Threads);

/// <summary>One specification string. Its procedure takes the receiver unless it is static, then the parameters in scope.</summary>
public sealed record Clause(Procedure Procedure, SourceSpan Span, string Text, bool IsStatic)
{
    public bool IsLockInvariant { get; init; }
}

/// <summary>The condition for owning a field or, if the clause takes an index, each element of it.</summary>
/// <param name="AllowsRaces">Whether any thread may touch the field while none owns it.</param>
/// <param name="Heap">For a field of a node, the heap; the clause then takes the node, if anything.</param>
public sealed record Guard(Field Field, Clause Clause, bool IsPerElement, bool AllowsRaces, Heap? Heap = null);

/// <param name="IsEntry">Whether any thread may call it from outside.</param>
public sealed record Method(Procedure Procedure, bool IsStatic, bool IsEntry)
{
    public DataType? Result { get; init; }

    /// <summary>Whether only the type itself can call it. A constructor is no entry, but may not be private either.</summary>
    public bool IsPrivate { get; init; }

    public ImmutableArray<Clause> Requires { get; init; } = [];

    public ImmutableArray<Clause> Ensures { get; init; } = [];

    /// <summary>What its one step on the abstract state does.</summary>
    public ImmutableArray<Clause> Atomics { get; init; } = [];

    public ImmutableArray<Requirement> Requirements { get; init; } = [];

    /// <summary>Positions, among the procedure's parameters, of those that are <c>out</c>.</summary>
    public ImmutableArray<int> OutParameters { get; init; } = [];

    /// <summary>Its part in the type's implementation of <c>ILock</c>.</summary>
    public LockAction? Role { get; init; }

    public bool IsTeardown { get; init; }

    /// <summary>Whether a thread that meets its precondition between calls will call it.</summary>
    public bool IsObligation { get; init; }

    /// <summary>The method that its promise is <c>Given</c>.</summary>
    public Procedure? Partner { get; init; }

    public bool HasContract => !Requires.IsEmpty || !Ensures.IsEmpty || !Atomics.IsEmpty;
}
