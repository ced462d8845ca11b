namespace RgCheck.Logic.Program;

/// <summary>Where an instruction comes from: an expression with its text, and the statement around it.</summary>
public sealed record Origin(SourceSpan Span, string Text, SourceSpan Statement, Mode Mode);

[Flags]
public enum Mode
{
    Real = 0,

    /// <summary>Inside <c>Ghost(…)</c>: it may change ghost state only.</summary>
    Ghost = 1,

    /// <summary>Inside an assertion or a clause: it may change nothing.</summary>
    Specification = 2,

    /// <summary>Inside <c>Old(…)</c>.</summary>
    Old = 4,

    /// <summary>With <see cref="Ghost"/>: it sets a ghost field up, and the compiler keeps it, so it must be able to run.</summary>
    Compiled = 8,
}
