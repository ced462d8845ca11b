using static RgCheck.RuntimeModels.TypeNatives;

namespace RgCheck.RuntimeModels.Types;

/// <summary>The equality that a struct inherits, which goes field by field.</summary>
[Replaces("System.ValueType")]
static unsafe class Values
{
    public static bool Equals(ValueType self, object? other)
    {
        Type type = TypeOf(self);
        if (other is null || TypeOf(other) != type)
            return false;

        for (int position = 0; FieldTypeOf(type, position) is not null; position++)
        {
            if (!object.Equals(FieldOf(self, position), FieldOf(other, position)))
                return false;
        }

        return true;
    }

    /// <summary>As in the runtime, only the first field that is not null need count.</summary>
    public static int GetHashCode(ValueType self)
    {
        Type type = TypeOf(self);
        for (int position = 0; FieldTypeOf(type, position) is not null; position++)
        {
            if (FieldOf(self, position) is { } field)
                return HashOf(type) ^ field.GetHashCode();
        }

        return HashOf(type);
    }

    internal static object? Box(Type type, ref byte value) =>
        ((delegate* <ref byte, object?>)HelperFor(nameof(Helpers.BoxAt), type.IsPointer ? typeof(nint) : type))(
            ref value
        );

    internal static void Unbox(Type type, ref byte place, object? box) =>
        ((delegate* <ref byte, object?, void>)HelperFor(nameof(Helpers.UnboxTo), type))(ref place, box);

    static object? FieldOf(object box, int position)
    {
        Type type = TypeOf(box);
        return Box(FieldTypeOf(type, position)!, ref Unsafe.Add(ref BytesOf(box), FieldOffsetOf(type, position)));
    }
}
