using static RgCheck.RuntimeModels.TypeNatives;

namespace RgCheck.RuntimeModels.Memory;

/// <summary>Copying between arrays, whose elements may have to be cast, boxed, unboxed or widened.</summary>
[Replaces("System.Array")]
static class ArrayCopies
{
    public static void Copy(Array sourceArray, Array destinationArray, int length) =>
        CopyImpl(sourceArray, 0, destinationArray, 0, length, reliable: false);

    public static void Copy(
        Array sourceArray,
        int sourceIndex,
        Array destinationArray,
        int destinationIndex,
        int length
    ) => CopyImpl(sourceArray, sourceIndex, destinationArray, destinationIndex, length, reliable: false);

    /// <param name="reliable">Whether a copy that could fail halfway must not start.</param>
    public static void CopyImpl(
        Array sourceArray,
        int sourceIndex,
        Array destinationArray,
        int destinationIndex,
        int length,
        bool reliable
    )
    {
        ArgumentNullException.ThrowIfNull(sourceArray);
        ArgumentNullException.ThrowIfNull(destinationArray);
        if (sourceArray.Rank != destinationArray.Rank)
            throw new RankException();

        ArgumentOutOfRangeException.ThrowIfNegative(length);
        CheckRange(sourceArray, sourceIndex, length);
        CheckRange(destinationArray, destinationIndex, length);

        Type from = Arrays.ElementTypeOf(sourceArray);
        Type to = Arrays.ElementTypeOf(destinationArray);
        if (ElementFits(from, to))
        {
            Bytes.Memmove(
                ref Arrays.At(destinationArray, destinationIndex),
                ref Arrays.At(sourceArray, sourceIndex),
                (nuint)length * (nuint)SizeOf(from)
            );
            return;
        }

        if (reliable || !MayConvert(from, to))
            throw new ArrayTypeMismatchException();

        for (int at = 0; at < length; at++)
        {
            object? element = Arrays.InternalGetValue(sourceArray, sourceIndex + at);
            Arrays.InternalSetValue(destinationArray, Converted(element, from, to), destinationIndex + at);
        }
    }

    static void CheckRange(Array array, int index, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        if (length > array.Length - index)
            throw new ArgumentException(null, nameof(array));
    }

    static bool MayConvert(Type from, Type to) =>
        (from.IsValueType, to.IsValueType) switch
        {
            (true, true) => Widening.Widens(from, to),
            (true, false) => IsAssignable(from, to),
            (false, true) => IsAssignable(to, from),
            (false, false) => IsAssignable(to, from) || from.IsInterface || to.IsInterface,
        };

    static object? Converted(object? element, Type from, Type to)
    {
        if (from.IsValueType && to.IsValueType)
            return Widening.Widen(element!, to);

        bool fits = element is null
            ? !to.IsValueType || Nullable.GetUnderlyingType(to) is not null
            : to.IsInstanceOfType(element);
        return fits ? element : throw new InvalidCastException();
    }
}
