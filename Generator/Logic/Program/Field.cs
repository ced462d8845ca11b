namespace RgCheck.Logic.Program;

/// <summary>A field, an auto-property or a ghost property. There is one object for each.</summary>
public sealed class Field(string owner, string name, DataType type, SourceSpan? span)
{
    public string Owner => owner;

    public string Name => name;

    public DataType Type => type;

    /// <summary>Its declaration, if that is in source.</summary>
    public SourceSpan? Span => span;

    /// <summary>Its owner with the type arguments, in words that are the same only for the same type.</summary>
    public string Instantiation { get; init; } = "";

    /// <summary>Its place among the fields of its struct.</summary>
    public int Position { get; init; }

    public bool IsStatic { get; init; }

    public bool IsReadOnly { get; init; }

    public bool IsGhost { get; init; }

    public bool IsPrivate { get; init; }

    /// <summary>Whether it is ghost state that callers see.</summary>
    public bool IsAbstract { get; init; }

    /// <summary>Its <c>[LockLevel]</c>.</summary>
    public int? Level { get; init; }

    /// <summary>Whether it has a <c>[GuardedBy]</c>, so that no access to it may race.</summary>
    public bool IsGuarded { get; init; }

    /// <summary>For an instance field of a node class, where its objects lie.</summary>
    public Heap? Heap { get; init; }
}
