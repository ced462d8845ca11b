namespace RgCheck.Logic.Program;

/// <summary>Computes a value from operands, with no shared access. Its type is that of the local it is assigned to.</summary>
public abstract record Expression;

public sealed record Copy(Operand Value) : Expression;

/// <summary>Integer operands have the type of the result, except in comparisons and as the count of a shift.</summary>
public sealed record Binary(Operator Operator, Operand Left, Operand Right, bool IsChecked = false) : Expression;

/// <summary>From one integer type to another.</summary>
public sealed record Conversion(Operand Value, bool IsChecked = false) : Expression;

public sealed record Choice(Operand Condition, Operand Then, Operand Otherwise) : Expression;

public sealed record MakeStruct(ImmutableArray<Operand> Fields) : Expression;

public sealed record Member(Operand Struct, Field Field) : Expression;

public sealed record AddressOf(Place Place) : Expression;

/// <param name="IsDistinct">False for an empty array that the runtime may hand out more than once.</param>
public sealed record NewArray(Operand Length, bool IsDistinct = true) : Expression;

/// <summary>A reference that is not null: a new object, a string or a box.</summary>
/// <param name="IsDistinct">Whether it differs from every earlier one, as a string need not.</param>
public sealed record NewObject(bool IsDistinct = false) : Expression;

/// <summary>Native memory of so many bytes, for cells of the result's type.</summary>
/// <param name="Allocator">The method that must free it.</param>
public sealed record NewBlock(Operand Bytes, bool IsZeroed, string Allocator) : Expression;

/// <summary>A <c>stackalloc</c>, whose elements start as anything.</summary>
public sealed record NewStackArray(Operand Length) : Expression;

/// <summary>The pointer to what a <c>ref</c> refers to, or to an array's first element.</summary>
/// <param name="Pin">The <c>fixed</c> statement outside which it may not be used.</param>
/// <param name="StartsPin">Whether it is the first pointer that the statement declares.</param>
public sealed record PointerTo(Operand Variable, SourceSpan? Pin = null, bool StartsPin = false) : Expression;

/// <summary>A pointer, moved on by so many elements.</summary>
public sealed record Offset(Operand Start, Operand Count) : Expression;

/// <summary>The same address, as an <c>nint</c> or as a pointer of the result's type.</summary>
public sealed record AddressCast(Operand Value) : Expression;

/// <param name="Count">If given, the value must start a block of so many cells.</param>
public sealed record IsAllocated(Operand Value, Operand? Count) : Expression;

/// <summary>A member of a ghost collection, which is the first operand.</summary>
public sealed record CollectionUse(
    CollectionMember Member,
    ImmutableArray<Operand> Operands,
    Procedure? Condition = null
) : Expression;

public sealed record IsAt(Operand Thread, string Region) : Expression;

/// <summary>What a thread last assigned to a local of this name and of the result's type.</summary>
public sealed record LocalOf(Operand Thread, string Name) : Expression;

/// <param name="Cpus">For a CPU, its <c>Processors</c>.</param>
public sealed record IsHeld(Operand Gate, LockKind Kind, bool ByMe, Operand? Cpus = null) : Expression;

/// <summary>How many threads may use an <c>ILock</c>, or how many CPUs a <c>Processors</c> has.</summary>
public sealed record LockCapacity(Operand Gate) : Expression;

public sealed record Length(Operand Array) : Expression;

/// <summary>Of a reference, or of a value whose type is a type parameter.</summary>
public sealed record IsNull(Operand Value) : Expression;

/// <summary>Any value of the type: the result of something that the model does not compute, such as floating point.</summary>
public sealed record Arbitrary : Expression;

public sealed record CurrentThread : Expression;

/// <summary>The runtime's id of the current thread: positive, and no other thread's.</summary>
public sealed record ManagedThreadId : Expression;

public sealed record MethodResult : Expression;

/// <summary>Whether the body holds for all, or for some, values of its parameters.</summary>
public sealed record Quantified(bool IsUniversal, Procedure Body) : Expression;

public enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    AtMost,
}
