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

    public static nint GetFlattenedIndex(Array self, int rawIndex) =>
        (uint)rawIndex < (uint)self.Length ? rawIndex : throw new IndexOutOfRangeException();

    public static nint GetFlattenedIndex(Array self, ReadOnlySpan<int> indices)
    {
        nint flat = 0;
        for (int dimension = 0; dimension < indices.Length; dimension++)
        {
            int length = LengthOf(self, dimension);
            if ((uint)indices[dimension] >= (uint)length)
                throw new IndexOutOfRangeException();

            flat = (flat * length) + indices[dimension];
        }

        return flat;
    }

    public static bool IsValueOfElementType(Array self, object value) => TypeOf(value) == ElementTypeOf(self);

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
        if (value is not null && !element.IsInstanceOfType(value))
            value = Widening.CanStore(TypeOf(value), element)
                ? Widening.Widen(value, element)
                : throw Misfit(value, element);

        Values.Unbox(element, ref At(self, flattenedIndex), value);
    }

    public static Array InternalCreate(Type elementType, int rank, int* lengths, int* lowerBounds)
    {
        if (
            elementType == typeof(void)
            || elementType.IsByRef
            || elementType.IsByRefLike
            || elementType.ContainsGenericParameters
        )
            throw new NotSupportedException();

        if (rank > 1 || lowerBounds is not null)
            throw Refuse("makes an array of several dimensions by reflection");

        return NewArray(elementType, *lengths);
    }

    public static Array InternalCreateFromArrayType(Type arrayType, int rank, int* lengths, int* lowerBounds) =>
        InternalCreate(ElementOf(arrayType)!, rank, lengths, lowerBounds);

    public static byte GetCorElementTypeOfElementType(Array self) => Enums.ElementKindOf(ElementTypeOf(self));

    internal static Type ElementTypeOf(Array array) => ElementOf(TypeOf(array))!;

    internal static ref byte At(Array array, nint index) =>
        ref Unsafe.Add(ref BytesOf(array), index * SizeOf(ElementTypeOf(array)));

    static Exception Misfit(object value, Type element) =>
        element.IsPrimitive && Widening.IsNumber(TypeOf(value)) ? new ArgumentException() : new InvalidCastException();
}
