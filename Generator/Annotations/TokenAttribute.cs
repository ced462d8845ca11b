namespace RgCheck;

/// <summary>
/// Each node of this type is in exactly one place: in a thread's hands, in a field or an array element of the verified
/// type, or in a list. Only the thread that owns the place may touch the node.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class TokenAttribute : Attribute
{
    /// <summary>For nodes that are in no lists.</summary>
    public TokenAttribute() { }

    /// <summary>For nodes of cyclic, doubly-linked lists. Whoever owns the head of a list owns its members.</summary>
    /// <param name="next">The name of the field that points to the next node.</param>
    /// <param name="previous">The name of the field that points back.</param>
    public TokenAttribute(string next, string previous) => (Next, Previous) = (next, previous);

    /// <summary>The name of the field that points to the next node.</summary>
    public string? Next { get; }

    /// <summary>The name of the field that points back.</summary>
    public string? Previous { get; }
}
