namespace RgCheck.Logic.Memory;

/// <summary>A <c>[Fence]</c>, or an <c>[Ordered]</c> with the two fields that it names; an array's name ends in <c>[]</c>.</summary>
public sealed record Requirement(RequirementKind Kind, SourceSpan Span, string First = "", string Second = "");

public enum RequirementKind
{
    Acquire,
    Release,
    Full,
    Ordered,
}
