namespace RgCheck.Explorer.Metadata;

/// <summary>What one access moves: a number, a pointer or a reference.</summary>
enum Scalar : byte
{
    /// <summary>A struct, which is moved field by field.</summary>
    None,
    Int8,
    UInt8,
    Int16,
    UInt16,

    /// <summary>Signed or not. It is held sign-extended.</summary>
    Int32,

    /// <summary>Signed or not; also a native integer, a pointer or a <c>ref</c>.</summary>
    Int64,
    Single,
    Double,
    Reference,
}

static class Scalars
{
    public const int WordSize = 8;

    public static int Size(this Scalar scalar) =>
        scalar switch
        {
            Scalar.Int8 or Scalar.UInt8 => 1,
            Scalar.Int16 or Scalar.UInt16 => 2,
            Scalar.Int32 or Scalar.Single => 4,
            _ => WordSize,
        };

    public static bool IsFloat(this Scalar scalar) => scalar is Scalar.Single or Scalar.Double;

    /// <summary>The integer of 1, 2, 4 or 8 bytes.</summary>
    public static Scalar OfSize(int size) =>
        size switch
        {
            1 => Scalar.UInt8,
            2 => Scalar.UInt16,
            4 => Scalar.Int32,
            _ => Scalar.Int64,
        };

    /// <summary>The low bytes, extended to 64 bits.</summary>
    public static long Extend(this Scalar scalar, long bits) =>
        scalar switch
        {
            Scalar.Int8 => (sbyte)bits,
            Scalar.UInt8 => (byte)bits,
            Scalar.Int16 => (short)bits,
            Scalar.UInt16 => (ushort)bits,
            Scalar.Int32 or Scalar.Single => (int)bits,
            _ => bits,
        };
}
