using RgCheck.RuntimeModels.Types;
using static RgCheck.RuntimeModels.TypeNatives;

namespace RgCheck.RuntimeModels.Memory;

/// <summary>The methods of <c>Array</c> that look into the runtime's own tables of types. Every dimension starts at 0.</summary>
[Replaces("System.Array")]
static unsafe class Arrays
{
    public static int get_Rank(Array self) => RankOf(TypeOf(self));

    public static int GetLength(Array self, int dimension) =>
        (uint)dimension < (uint)self.Rank ? LengthOf(self, dimension) : throw new IndexOutOfRangeException();

    public static int GetUpperBound(Array self, int dimension) => GetLength(self, dimension) - 1;

    public static int GetLowerBound(Array self, int dimension) => 0 * GetLength(self, dimension);

    public static void Copy(Array sourceArray, Array destinationArray, int length) =>
        Copy(sourceArray, 0, destinationArray, 0, length);

    public static void ConstrainedCopy(
        Array sourceArray,
        int sourceIndex,
        Array destinationArray,
        int destinationIndex,
        int length
    ) => Copy(sourceArray, sourceIndex, destinationArray, destinationIndex, length);

    public static void Copy(
        Array sourceArray,
        int sourceIndex,
        Array destinationArray,
        int destinationIndex,
        int length
    )
    {
        ArgumentNullException.ThrowIfNull(sourceArray);
        ArgumentNullException.ThrowIfNull(destinationArray);
        if (sourceArray.Rank != destinationArray.Rank)
            throw new RankException();

        if ((length | sourceIndex | destinationIndex) < 0)
            throw new ArgumentOutOfRangeException(nameof(length));

        if (length > sourceArray.Length - sourceIndex || length > destinationArray.Length - destinationIndex)
            throw new ArgumentException(null, nameof(length));

        Type from = ElementTypeOf(sourceArray);
        if (ElementFits(from, ElementTypeOf(destinationArray)))
            Bytes.Memmove(
                ref At(destinationArray, destinationIndex),
                ref At(sourceArray, sourceIndex),
                (nuint)length * (nuint)SizeOf(from)
            );
        else
            CopyByCasting(sourceArray, sourceIndex, destinationArray, destinationIndex, length);
    }

    public static void Clear(Array array)
    {
        ArgumentNullException.ThrowIfNull(array);
        Clear(array, 0, array.Length);
    }

    public static void Clear(Array array, int index, int length)
    {
        ArgumentNullException.ThrowIfNull(array);
        if ((index | length) < 0 || length > array.Length - index)
            throw new IndexOutOfRangeException();

        Bytes.Fill(ref At(array, index), 0, (nuint)length * (nuint)SizeOf(ElementTypeOf(array)));
    }

    public static object? InternalGetValue(Array self, nint flattenedIndex) =>
        Values.Box(ElementTypeOf(self), ref At(self, flattenedIndex));

    public static void InternalSetValue(Array self, object? value, nint flattenedIndex)
    {
        Type element = ElementTypeOf(self);
        if (element.IsPrimitive && value is not null && value.GetType() != element && value.GetType().IsPrimitive)
            throw Refuse("widens a number as it stores it in an array");

        Values.Unbox(element, ref At(self, flattenedIndex), value);
    }

    public static Array InternalCreate(Type elementType, int rank, int* lengths, int* lowerBounds) =>
        rank == 1 && lowerBounds is null
            ? NewArray(elementType, *lengths)
            : throw Refuse("makes an array of several dimensions by reflection");

    public static Array InternalCreateFromArrayType(Type arrayType, int rank, int* lengths, int* lowerBounds) =>
        InternalCreate(ElementOf(arrayType)!, rank, lengths, lowerBounds);

    public static byte GetCorElementTypeOfElementType(Array self) => Enums.ElementKindOf(ElementTypeOf(self));

    internal static Type ElementTypeOf(Array array) => ElementOf(TypeOf(array))!;

    static ref byte At(Array array, nint index) =>
        ref Unsafe.Add(ref BytesOf(array), index * SizeOf(ElementTypeOf(array)));

    static void CopyByCasting(Array source, int sourceIndex, Array destination, int destinationIndex, int length)
    {
        Type from = ElementTypeOf(source);
        Type to = ElementTypeOf(destination);
        if (from.IsPrimitive && to.IsPrimitive)
            throw Refuse("converts numbers as it copies an array");

        bool mayCast =
            IsAssignable(from, to)
            || IsAssignable(to, from)
            || (!from.IsValueType && !to.IsValueType && (from.IsInterface || to.IsInterface));
        if (!mayCast)
            throw new ArrayTypeMismatchException();

        for (int at = 0; at < length; at++)
        {
            object? element = InternalGetValue(source, sourceIndex + at);
            if (element is null && to.IsValueType && Nullable.GetUnderlyingType(to) is null)
                throw new InvalidCastException();

            InternalSetValue(destination, element, destinationIndex + at);
        }
    }
}
