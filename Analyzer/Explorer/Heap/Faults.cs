namespace RgCheck.Explorer.Heap;

/// <summary>The runtime throws an exception into the explored code, which may catch it.</summary>
/// <param name="what">What the running code does, such as "goes through null".</param>
sealed class RuntimeFault(FaultKind kind, string what) : Exception(what)
{
    public FaultKind Kind => kind;

    public static RuntimeFault NullReference() => new(FaultKind.NullReference, "goes through null");
}

/// <summary>Each has the name of its exception, without the suffix.</summary>
enum FaultKind
{
    NullReference,
    IndexOutOfRange,
    InvalidCast,
    ArrayTypeMismatch,
    DivideByZero,
    Overflow,
    Argument,
}

/// <summary>The execution fails here, whatever the explored code would catch.</summary>
/// <param name="text">As a <see cref="FailurePart"/> has it.</param>
/// <param name="place">Null for the running code.</param>
sealed class FailureException(Rule rule, string text, CodePlace? place = null) : Exception(text)
{
    public Rule Rule => rule;
    public CodePlace? Place => place;
}
