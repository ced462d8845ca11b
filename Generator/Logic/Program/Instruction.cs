using RgCheck.Logic.Memory;

namespace RgCheck.Logic.Program;

public abstract record Instruction(Origin Origin);

public sealed record Assign(Origin Origin, Local Target, Expression Value) : Instruction(Origin);

public sealed record Load(Origin Origin, Local Target, Place Place, Strength Strength) : Instruction(Origin);

public sealed record Store(Origin Origin, Place Place, Operand Value, Strength Strength) : Instruction(Origin);

/// <summary>
/// An atomic update. The target gets the old value. The new one is <paramref name="Value"/>, combined
/// with the old by <paramref name="Operator"/> if there is one, and stored only if the old equals a given comparand.
/// </summary>
public sealed record Update(
    Origin Origin,
    Local Target,
    Place Place,
    Operand Value,
    Operator? Operator = null,
    Operand? Comparand = null,
    Strength Strength = Strength.Volatile
) : Instruction(Origin);

public sealed record FillArray(Origin Origin, Operand Array, Operand Value) : Instruction(Origin);

/// <summary>Hands a value to code that has no model, which may keep it.</summary>
public sealed record Leak(Origin Origin, Operand Value) : Instruction(Origin);

/// <summary>A call of a method of another verified type, whose code is not followed.</summary>
public sealed record OutsideCall(Origin Origin, Promise Promise) : Instruction(Origin);

/// <summary>Frees the block of native memory that starts at the address, unless that is null.</summary>
public sealed record Free(Origin Origin, Operand Address, string Allocator) : Instruction(Origin);

/// <param name="Thread">The id that an <c>ILock</c> is given, if it takes one.</param>
/// <param name="ProvedUnder">The model of an <c>ILock</c> whose class is known.</param>
public sealed record LockOperation(
    Origin Origin,
    LockKind Kind,
    LockAction Action,
    Operand Gate,
    Operand? Thread = null,
    MemoryRules? ProvedUnder = null
) : Instruction(Origin)
{
    public Promise Promise { get; init; } = Kind == LockKind.Cpu ? Promise.StarvationFree : Promise.DeadlockFree;

    /// <summary>Whether it gives up in time, as <c>TryEnter</c> and a timed <c>Wait</c> do.</summary>
    public bool GivesUp { get; init; }

    /// <summary>What a wait sleeps on, if not the monitor itself.</summary>
    public Operand? Condition { get; init; }
}

/// <summary>One object can be a lock of each kind, and they are separate locks.</summary>
public enum LockKind
{
    Monitor,

    /// <summary>A <c>System.Threading.Lock</c>.</summary>
    Lock,

    /// <summary>An <c>ILock</c>, which is not reentrant.</summary>
    Contract,

    /// <summary>A CPU, which a thread holds while preemption is off. The gate is its number.</summary>
    Cpu,
}

public enum LockAction
{
    Enter,
    Exit,

    /// <summary>Gives the monitor up, however often it was entered, and takes it back.</summary>
    Wait,

    /// <summary>Only needs the monitor to be held.</summary>
    Pulse,
    PulseAll,
}

/// <summary>Starts a named region of code.</summary>
public sealed record Mark(Origin Origin, string Region) : Instruction(Origin);

public sealed record Fence(Origin Origin, BarrierKind Kind) : Instruction(Origin);

/// <summary>A place between statements where a fix could put a fence. It does nothing.</summary>
public sealed record Gap(Origin Origin, Placement Placement) : Instruction(Origin);

/// <summary>The receiver, if there is one, is the first argument.</summary>
public sealed record Call(Origin Origin, Local? Target, Procedure Callee, ImmutableArray<Operand> Arguments)
    : Instruction(Origin);

public sealed record When(Origin Origin, Operand Condition, ImmutableArray<Instruction> Body) : Instruction(Origin);

/// <summary>An explicit <c>throw</c>.</summary>
public sealed record Raise(Origin Origin) : Instruction(Origin);

/// <summary>Unless the condition holds, the runtime throws an exception that the user did not write.</summary>
public sealed record Demand(Origin Origin, Operand Condition, string Failure) : Instruction(Origin);

public sealed record Assert(Origin Origin, Operand Condition) : Instruction(Origin);

public sealed record Assume(Origin Origin, Operand Condition) : Instruction(Origin);

/// <summary>Speaks of the head of the loop statement. Its procedures read the locals of their parent.</summary>
public abstract record LoopClause(Origin Origin, SourceSpan Loop) : Instruction(Origin);

public sealed record LoopInvariant(Origin Origin, SourceSpan Loop, Procedure Condition) : LoopClause(Origin, Loop);

/// <summary>Code that has no model, or is invalid. Reaching it is an error.</summary>
public sealed record Refusal(Origin Origin, Rule Rule, string Message) : Instruction(Origin);
