using static RgCheck.RuntimeModels.TypeNatives;

namespace RgCheck.RuntimeModels.Types;

/// <summary>The two things that <c>Enum</c> asks the virtual machine: an enum's integer, and its members.</summary>
[Replaces("System.Enum")]
static class Enums
{
    const byte BooleanKind = 2;
    const byte StructKind = 17;
    const byte ClassKind = 18;
    const byte NativeIntegerKind = 24;

    /// <summary>In the order of the element kinds of metadata, from <see cref="BooleanKind"/> on.</summary>
    static readonly Type[] Primitives =
    [
        typeof(bool),
        typeof(char),
        typeof(sbyte),
        typeof(byte),
        typeof(short),
        typeof(ushort),
        typeof(int),
        typeof(uint),
        typeof(long),
        typeof(ulong),
        typeof(float),
        typeof(double),
    ];

    public static byte InternalGetCorElementType(Enum self) => ElementKindOf(TypeOf(self));

    public static byte InternalGetCorElementType(Type type) => ElementKindOf(type);

    public static Type InternalGetUnderlyingType(Type type) => UnderlyingOf(type);

    public static object InternalBoxEnum(RuntimeTypeHandle type, long value) =>
        Values.Box(Type.GetTypeFromHandle(type)!, ref Unsafe.As<long, byte>(ref value))!;

    public static object GetEnumInfo<TStorage>(Type type, bool getNames)
    {
        List<string> names = [];
        List<TStorage> values = [];
        while (MemberNameOf(type, names.Count) is { } name)
        {
            long bits = MemberValueOf(type, names.Count);
            names.Add(name);
            values.Add(Unsafe.As<long, TStorage>(ref bits));
        }

        object info = NewObject(WithArguments(CoreType("System.Enum+EnumInfo`1"), [typeof(TStorage)]));
        ConstructInfo(info, type.Is(TypeFacts.Flags), values.ToArray(), [.. names]);
        return info;
    }

    /// <summary>The <c>CorElementType</c> of a type.</summary>
    internal static byte ElementKindOf(Type type)
    {
        Type underlying = UnderlyingOf(type);
        for (int position = 0; position < Primitives.Length; position++)
        {
            if (Primitives[position] == underlying)
                return (byte)(BooleanKind + position);
        }

        if (underlying.IsPrimitive)
            return underlying == typeof(nint) ? NativeIntegerKind : (byte)(NativeIntegerKind + 1);

        return underlying.IsValueType ? StructKind : ClassKind;
    }

    [Calls("System.Enum+EnumInfo`1", ".ctor")]
    static extern void ConstructInfo<TStorage>(object self, bool hasFlagsAttribute, TStorage[] values, string[] names);
}
