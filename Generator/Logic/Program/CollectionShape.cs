namespace RgCheck.Logic.Program;

/// <summary>A ghost collection, which the model keeps as a struct of tables and counters.</summary>
/// <param name="Key">The elements of a sequence or a set, or the keys of a map.</param>
public sealed record CollectionShape(CollectionKind Kind, DataType Key)
{
    /// <summary>Trusted never to overflow: that takes 2^61 operations.</summary>
    public static IntegerType Position { get; } = new(62, true);

    public static StructType Sequence(DataType element) =>
        Create(
            new(CollectionKind.Seq, element),
            ("items", new TableType(element)),
            ("places", new TableType(Position)),
            ("low", Position),
            ("high", Position),
            ("repeats", DataType.Bool)
        );

    public static StructType Set(DataType element) =>
        Create(new(CollectionKind.Set, element), ("members", new TableType(DataType.Bool)), ("count", Position));

    public static StructType Map(DataType key, DataType value) =>
        Create(new(CollectionKind.Map, key), ("values", new TableType(value)));

    static StructType Create(CollectionShape collection, params (string Name, DataType Type)[] parts) =>
        new(
            collection.Kind.ToString(),
            [.. parts.Select((part, i) => new Field("", part.Name, part.Type, null) { Position = i })]
        )
        {
            Collection = collection,
        };
}

public enum CollectionKind
{
    Seq,
    Set,
    Map,
}

/// <summary>The members of the ghost collections, by their names in C#.</summary>
public enum CollectionMember
{
    Count,
    IsEmpty,
    IsDistinct,
    Head,
    Last,
    Tail,
    Item,
    Append,
    Prepend,
    Contains,
    IndexOf,
    StartsWith,
    All,
    Pairs,
    Add,
    Remove,
    With,
    Equals,
}
