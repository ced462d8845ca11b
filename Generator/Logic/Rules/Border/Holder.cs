using RgCheck.Logic.Program;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Something that holds values. One holder stands for many variables: a local in all its calls, a field in all its objects,
/// all elements of an array, or all cells of a heap. Each field of a struct has a holder of its own.
/// </summary>
/// <param name="Struct">For a field of a struct, the holder of the struct.</param>
/// <param name="Name">What tells it apart: a local, a field, a heap, a procedure for its result, or a field's position.</param>
/// <param name="ArraySite">For the elements of an array, where it is made.</param>
sealed record Holder(Holder? Struct, object Name, Local? ArraySite = null)
{
    /// <summary>All memory that code outside the proof can reach.</summary>
    public static Holder Outside { get; } = new(null, "outside");

    /// <summary>Where constants are: it never holds a referent.</summary>
    public static Holder Empty { get; } = new(null, "empty");

    /// <summary>The holder of the outermost struct, or this one.</summary>
    public Holder Root => Struct?.Root ?? this;

    public static Holder Of(Operand operand) => operand is Local local ? new(null, local) : Empty;

    public static Holder Of(Field field) => new(null, field);

    public static Holder CellsOf(Heap heap) => new(null, heap);

    public static Holder ResultOf(Procedure procedure) => new(null, procedure);

    public Holder Part(int position) => this == Outside || this == Empty ? this : new(this, position);
}
