using static RgCheck.RuntimeModels.TypeNatives;

namespace RgCheck.RuntimeModels.Memory;

/// <summary>What the virtual machine does for objects and strings. No object moves, and no finalizer runs.</summary>
[Replaces("System.Object", "System.String", "System.GC")]
static class Objects
{
    public static Type GetType(object self) => TypeOf(self);

    public static object MemberwiseClone(object self)
    {
        object clone = NewLike(self);
        nuint count = BytesLeft(ref BytesOf(self));
        if (self is Array)
            Bytes.Memmove(ref BytesOf(clone), ref BytesOf(self), count);
        else
            Bytes.MoveWords(ref BytesOf(clone), ref BytesOf(self), count);
        return clone;
    }

    public static string FastAllocateString(nint length) => NewString(length);

    public static T[] AllocateArray<T>(int length, bool pinned) => new T[length];

    public static T[] AllocateUninitializedArray<T>(int length, bool pinned) => new T[length];

    public static void AddMemoryPressure(long bytesAllocated) { }

    public static void RemoveMemoryPressure(long bytesAllocated) { }
}

[Replaces("System.Runtime.CompilerServices.RuntimeHelpers")]
static class CompilerSupport
{
    public static int GetHashCode(object? o) => o is null ? 0 : HashOf(o);

    public static int TryGetHashCode(object? o) => GetHashCode(o);

    public static new bool Equals(object? first, object? second)
    {
        if (first == second)
            return true;

        if (first is not ValueType || second is null || TypeOf(first) != TypeOf(second))
            return false;

        int size = SizeOf(TypeOf(first));
        return System
            .Runtime.InteropServices.MemoryMarshal.CreateSpan(ref BytesOf(first), size)
            .SequenceEqual(System.Runtime.InteropServices.MemoryMarshal.CreateSpan(ref BytesOf(second), size));
    }

    public static object? GetObjectValue(object? value) =>
        value is ValueType && !Widening.IsNumber(TypeOf(value)) ? Objects.MemberwiseClone(value) : value;

    public static object GetUninitializedObject(Type type) => NewObject(type);

    public static bool TryEnsureSufficientExecutionStack() => true;

    public static bool ObjectHasComponentSize(object obj) => obj is Array or string;

    public static ushort GetElementSize(Array array) => (ushort)SizeOf(Arrays.ElementTypeOf(array));

    public static void InitializeArray(Array array, RuntimeFieldHandle field) =>
        Bytes.Memmove(ref BytesOf(array), ref DataOf(field), (nuint)array.Length * GetElementSize(array));

    public static ReadOnlySpan<T> CreateSpan<T>(RuntimeFieldHandle field) =>
        System.Runtime.InteropServices.MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.As<byte, T>(ref DataOf(field)),
            DataSizeOf(field) / Unsafe.SizeOf<T>()
        );
}
