namespace RgCheck.Explorer.Translation;

/// <summary>The slots that hold one value.</summary>
/// <param name="Scalar">As IL's stack has it, where every small integer is an <c>int</c>.</param>
readonly record struct Operand(int Slot, int Words, Scalar Scalar)
{
    /// <summary>Its bits, if it is a constant.</summary>
    public long? Constant { get; init; }

    /// <summary>For an address, the variable that it was taken of; see <see cref="CodeSite.Member"/>.</summary>
    public string? Member { get; init; }

    public int[] Slots => [.. Enumerable.Range(Slot, Words)];

    public static Scalar OnStack(Scalar scalar) => scalar is > Scalar.None and < Scalar.Int32 ? Scalar.Int32 : scalar;

    public static int[] SlotsOf(params IEnumerable<Operand> operands) =>
        [.. operands.SelectMany(operand => operand.Slots)];
}
