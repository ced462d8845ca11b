namespace RgCheck.Logic.Program;

/// <summary>What a method, a lock or a layer says of its own progress, weakest first.</summary>
public enum Promise
{
    None,
    DeadlockFree,
    StarvationFree,
}

/// <summary>A <c>WaitsFor</c> or, with no helpful thread, a <c>Decreases</c>.</summary>
public sealed record LoopMeasure(Origin Origin, SourceSpan Loop, Procedure? Helper, Procedure? Measure)
    : LoopClause(Origin, Loop);

/// <summary>Wakes one or all of the threads that sleep on a condition variable.</summary>
public sealed record Signal(Origin Origin, Operand Condition, bool WakesAll) : Instruction(Origin);

/// <summary>A pause that, where the condition holds, never ends.</summary>
public sealed record Sleep(Origin Origin, Operand IsEndless) : Instruction(Origin);

public sealed record Bound(Origin Origin, LockKind Kind, Operand Gate, Operand Accesses) : Instruction(Origin);

public sealed record SleepsOn(Operand Thread) : Expression;
