namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>Gives the statements that use a value, from an expression for that value.</summary>
delegate string Use(string value);

/// <summary>
/// A type that carries a <em>handle</em>, which is a value through which state can be reached: an array, a pointer, a node
/// or a lock. The plainest parcel is the handle itself.
/// </summary>
/// <param name="Type">The parcel's type.</param>
/// <param name="Pack">Gives the expression for a parcel, from that for a handle.</param>
/// <param name="Unpack">Turns a use of the handle into a use of the parcel, which does nothing if the parcel is empty.</param>
sealed record Parcel(string Type, Func<string, string> Pack, Func<Use, Use> Unpack)
{
    /// <summary>Whether it lives only on the stack, so that no field can hold it.</summary>
    public bool IsRefStruct { get; init; }

    /// <summary>Whether only the subject can name its type.</summary>
    public bool IsPrivate { get; init; }

    public bool IsPointer => Type.EndsWith('*');

    public bool CanBeTypeArgument => !IsPointer && !IsRefStruct;

    public static Parcel Of(string handleType) => new(handleType, handle => handle, use => use);

    /// <summary>This parcel inside another.</summary>
    /// <param name="pack">Gives the outer parcel, from this one.</param>
    /// <param name="content">Gives this parcel, from the outer one.</param>
    /// <param name="isFull">Gives the condition under which the content may be taken; null if it always may.</param>
    public Parcel In(
        string type,
        Func<string, string> pack,
        Func<string, string> content,
        Func<string, string>? isFull = null
    )
    {
        string Open(Use use, string outer)
        {
            string statements = Unpack(use)(content(outer));
            return isFull is null ? statements : $"if ({isFull(outer)}) {{ {statements} }}";
        }

        return new(type, handle => pack(Pack(handle)), use => outer => Open(use, outer));
    }
}
