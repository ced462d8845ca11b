using System.Globalization;
using static RgCheck.RuntimeModels.TypeNatives;

namespace RgCheck.RuntimeModels.Memory;

/// <summary>The conversions that the methods of <c>Array</c> make between primitives and enums: those that keep the magnitude.</summary>
static class Widening
{
    public static bool IsNumber(Type type) => UnderlyingOf(type).IsPrimitive;

    /// <summary>Whether <c>SetValue</c> converts the one to the other.</summary>
    public static bool CanStore(Type from, Type to) => to.IsPrimitive && Widens(from, to);

    public static bool Widens(Type from, Type to)
    {
        if (!IsNumber(from) || !IsNumber(to))
            return false;

        TypeCode source = CodeOf(from);
        TypeCode target = CodeOf(to);
        if (source < TypeCode.SByte || target < TypeCode.SByte)
            return UnderlyingOf(from) == UnderlyingOf(to);

        if (target >= TypeCode.Single)
            return source <= target;

        return source == target
            || (source < target && SizeOf(from) < SizeOf(to) && (IsSigned(target) || !IsSigned(source)));
    }

    public static object Widen(object number, Type to)
    {
        if (UnderlyingOf(TypeOf(number)) == UnderlyingOf(to))
            return Types.Values.Box(to, ref BytesOf(number))!;

        object source = number is char letter ? (ushort)letter : number;
        object widened = Convert.ChangeType(source, CodeOf(to), CultureInfo.InvariantCulture);
        return Types.Values.Box(to, ref BytesOf(widened))!;
    }

    static TypeCode CodeOf(Type type) => type == typeof(char) ? TypeCode.UInt16 : Type.GetTypeCode(type);

    static bool IsSigned(TypeCode integer) =>
        integer is TypeCode.SByte or TypeCode.Int16 or TypeCode.Int32 or TypeCode.Int64;
}
