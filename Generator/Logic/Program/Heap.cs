namespace RgCheck.Logic.Program;

/// <summary>The objects of one node class, or the native memory that is allocated as one type. There is one for each.</summary>
/// <param name="owner">For a node class, the full name of the verified type around it; null for native memory.</param>
public sealed class Heap(string name, string? owner, Func<DataType> cell, Func<int?> size)
{
    readonly Lazy<DataType> content = new(cell, LazyThreadSafetyMode.None);

    public string Name => name;

    public string? Owner => owner;

    /// <summary>If its nodes are tokens, how.</summary>
    public TokenShape? Tokens { get; init; }

    public bool IsNative => owner is null;

    /// <summary>What one address holds. For a class, a struct of its fields.</summary>
    public DataType Cell => content.Value;

    /// <summary>The bytes from one native cell to the next; null if the runtime chooses the layout.</summary>
    public int? Size => size();
}

/// <param name="Next">The name of the field that links a list forward; null if the nodes form no lists.</param>
public sealed record TokenShape(SourceSpan Span, string? Next, string? Previous);
