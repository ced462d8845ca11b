using System.Collections.Immutable;
using RgCheck.Logic.Program;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering.Modelled;

/// <summary>What a variable of the program model holds in one run.</summary>
abstract record Value
{
    public static Number Zero { get; } = new(0);

    public static Number Truth(bool holds) => new(holds ? 1 : 0);

    /// <summary>A value of the type, made from its scalars in order. Each is asked for by its path of fields.</summary>
    public static Value Build(DataType type, Func<string, DataType, Value> scalar, string path = "") =>
        type switch
        {
            StructType { IsLayer: true } or StructType { Collection: not null } or OpaqueType { IsWide: true } =>
                new Open(),
            StructType whole => new Composite([
                .. whole.Fields.Select(field =>
                    field.IsGhost ? new Open() : Build(field.Type, scalar, $"{path}.{field.Name}")
                ),
            ]),
            _ => scalar(path, type),
        };

    public static Value Default(DataType type) => Build(type, (_, _) => Zero);

    public static Value Any(DataType type) => Build(type, (_, _) => new Open());

    /// <summary>The scalars that <see cref="Build"/> asks for.</summary>
    public List<(string Path, DataType Type, Value Value)> Scalars(DataType type)
    {
        List<(string, DataType, Value)> scalars = [];
        AddScalars(type, "", scalars);
        return scalars;
    }

    void AddScalars(DataType type, string path, List<(string, DataType, Value)> scalars)
    {
        if (type is StructType { IsLayer: true } or StructType { Collection: not null } or OpaqueType { IsWide: true })
            return;
        if (type is not StructType whole)
        {
            scalars.Add((path, type, this));
            return;
        }
        foreach (Field field in whole.Fields.Where(field => !field.IsGhost))
            Part(field).AddScalars(field.Type, $"{path}.{field.Name}", scalars);
    }

    public Value Part(Field field) => this is Composite whole ? whole.Fields[field.Position] : Any(field.Type);
}

/// <summary>An integer in the range of its type, a Boolean as 0 or 1, the bits of a float, or null.</summary>
sealed record Number(Int128 Value) : Value;

sealed record Composite(ImmutableArray<Value> Fields) : Value;

/// <summary>A reference to an object or an array.</summary>
sealed record Instance(Storage Storage) : Value;

/// <summary>A <c>ref</c> or a pointer.</summary>
/// <param name="Key">Which variable of the storage it points into: an index, a field, or for a local the local.</param>
/// <param name="Path">The fields of structs that lead on from there.</param>
sealed record Variable(Storage Storage, object Key, DataType KeyType, ImmutableArray<Field> Path) : Value;

/// <summary>A value that the model leaves open. It may be whatever the compiled code has.</summary>
sealed record Open(bool IsNotNull = false) : Value;

/// <summary>The result of a plain read that the compiled code does not make. Nothing may depend on it.</summary>
/// <param name="Position">How many steps of the trace came before it.</param>
sealed record Unread(string Location, int Position) : Value;

/// <summary>An object, an array, a block of memory, or the locals of a call.</summary>
sealed class Storage
{
    /// <summary>The variables that have been written, while it is private.</summary>
    public Dictionary<object, (DataType Type, Value Value)> Cells { get; } = [];

    /// <summary>Once it is shared, what the trace calls it.</summary>
    public SharedObject? Shared { get; set; }

    public long Length { get; init; }

    public bool StartsAsDefault { get; init; } = true;

    /// <summary>False for an empty array that the runtime may hand out again.</summary>
    public bool IsDistinct { get; init; } = true;
}
