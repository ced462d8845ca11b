namespace RgCheck.Logic.Memory;

/// <summary>A <c>[Fence]</c>, or an <c>[Ordered]</c> with the two fields that it names; an array's name ends in <c>[]</c>.</summary>
/// <param name="IsImplied">Whether it comes with <c>[Atomic]</c>, and so speaks only of the type's own variables.</param>
public sealed record Requirement(
    RequirementKind Kind,
    SourceSpan Span,
    string First = "",
    string Second = "",
    bool IsImplied = false
);

public enum RequirementKind
{
    Acquire,
    Release,
    Full,
    Ordered,

    /// <summary>Each owned access stays after the reads that precede the call.</summary>
    OwnedAfterCaller,
}
