namespace RgCheck.Logic.Program;

/// <summary>An operation that needs objects to have types at run time, so that only the explorer has it.</summary>
/// <param name="Detail">A procedure, a virtual method, a text or the type of an element, as the operation needs.</param>
public sealed record Runtime(
    RuntimeOperation Operation,
    ImmutableArray<Operand> Operands,
    RuntimeType? Type = null,
    object? Detail = null
) : Expression;

public enum RuntimeOperation
{
    New,
    Box,

    /// <summary>A <c>ref</c> to what a box holds.</summary>
    Unbox,
    IsInstance,
    IsExactly,

    /// <summary>Whether a box holds the type, or an enum or integer of the same bits.</summary>
    Unboxes,

    /// <summary>The one object for a type: the detail, or else that of the operand.</summary>
    TypeOf,

    /// <summary>The one object for a string constant.</summary>
    Intern,
    SameText,
    SameObject,

    /// <summary>A delegate, with its receiver if it has one.</summary>
    Closure,

    /// <summary>The exception that is being handled.</summary>
    Caught,

    /// <summary>Makes the operand the exception that is being handled again.</summary>
    Resume,

    /// <summary>A <c>ref</c>, moved on by so many elements.</summary>
    Element,
    IsX86,
    ProcessWideFence,
}

/// <summary>The type of an object. There is one for each.</summary>
public abstract class RuntimeType
{
    public abstract string Name { get; }

    /// <summary>For an array of references, their type.</summary>
    public abstract RuntimeType? Element { get; }

    /// <summary>For an enum, its integer; else the type itself.</summary>
    public abstract RuntimeType Underlying { get; }

    /// <summary>Whether two different objects may be equal.</summary>
    public abstract bool HasOwnEquality { get; }

    public abstract bool Is(RuntimeType other);

    /// <summary>The code that a virtual call runs on an object of this type; null if it has neither source nor a model.</summary>
    public abstract Procedure? Resolve(object method);
}

/// <summary>A virtual or interface call on the first argument or, with no method, a call of the delegate that is the first argument.</summary>
public sealed record Dispatch(Origin Origin, Local? Target, object? Method, ImmutableArray<Operand> Arguments)
    : Instruction(Origin);

/// <summary>The variable's scope starts anew, so closures from before keep the old one.</summary>
public sealed record Declare(Origin Origin, Local Variable) : Instruction(Origin);
