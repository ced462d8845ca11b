namespace RgCheck.Tests.Lowering.Traces;

/// <summary>One scalar of a trace: a number, a reference or a pointer.</summary>
abstract record Datum;

/// <summary>A number, extended from its size in any way. Null is 0.</summary>
sealed record Bits(long Value) : Datum
{
    public override string ToString() => FormattableString.Invariant($"{Value}");
}

sealed record Reference(SharedObject Target) : Datum
{
    public override string ToString() => Target.Name;
}

/// <summary>A <c>ref</c> or a pointer.</summary>
/// <param name="Index">The element that it points into; null if the target is not an array.</param>
/// <param name="Path">The fields that lead from there to the first scalar that it points at.</param>
/// <param name="StartsElement">Whether that scalar is the first of its element.</param>
sealed record Address(SharedObject Target, int? Index, string Path, bool StartsElement) : Datum
{
    public override string ToString() => "&" + Target.LocationOf(Index, Path);
}

/// <summary>A value that this test has no name for, such as the address of a local.</summary>
sealed record Unnamed : Datum;

/// <summary>An object, an array or a block of native memory that other threads can reach.</summary>
/// <param name="length">For an array or a block, the number of its elements.</param>
sealed class SharedObject(string name, int length)
{
    /// <summary>Stands for the static fields of all types.</summary>
    public const string Statics = "static";

    public string Name => name;

    public int Length => length;

    /// <summary>Whether the run has made it itself, and then published it.</summary>
    public bool IsPublished { get; init; }

    /// <summary>What it held when it was published, by location.</summary>
    public Dictionary<string, Datum> Contents { get; } = [];

    public string LocationOf(long? index, string path) =>
        index is null ? name + path : FormattableString.Invariant($"{name}[{index}]{path}");
}
