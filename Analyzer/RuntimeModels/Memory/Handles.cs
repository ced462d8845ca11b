using System.Runtime.InteropServices;

namespace RgCheck.RuntimeModels.Memory;

/// <summary>
/// A handle of the collector is the address of an array's element, which holds the target. Nothing is collected while a
/// scenario runs, so a weak handle never loses its target.
/// </summary>
[Replaces("System.Runtime.InteropServices.GCHandle")]
static unsafe class Handles
{
    public static nint InternalAlloc(object? value, GCHandleType type) => AddressOfFirst([value]);

    public static void InternalFree(nint handle) { }

    public static void InternalSet(nint handle, object? value) => Volatile.Write(ref Slot(handle, 0), value);

    public static object? InternalCompareExchange(nint handle, object? value, object? oldValue) =>
        Interlocked.CompareExchange(ref Slot(handle, 0), value, oldValue);

    /// <summary>Storing a reference to the array publishes it, so its elements are seen by whoever is given its address.</summary>
    internal static nint AddressOfFirst(object?[] slots)
    {
        _ = new StrongBox<object>(slots);
        return (nint)Unsafe.AsPointer(ref slots[0]);
    }

    internal static ref object? Slot(nint handle, int index) =>
        ref Unsafe.Add(ref Unsafe.AsRef<object?>((void*)handle), index);
}

[Replaces("System.Runtime.DependentHandle")]
static class DependentHandles
{
    public static nint InternalAlloc(object? target, object? dependent) => Handles.AddressOfFirst([target, dependent]);

    public static bool InternalFree(nint handle) => true;

    public static object? InternalGetDependent(nint handle) => Handles.Slot(handle, 1);

    public static object? InternalGetTargetAndDependent(nint handle, out object? dependent)
    {
        object? target = Handles.Slot(handle, 0);
        dependent = target is null ? null : Handles.Slot(handle, 1);
        return target;
    }

    public static void InternalSetDependent(nint handle, object? dependent) => Handles.Slot(handle, 1) = dependent;

    public static void InternalSetTargetToNull(nint handle) => Handles.Slot(handle, 0) = null;
}

/// <summary>There is no COM, and no native code that could set an error.</summary>
[Replaces("System.ComAwareWeakReference+ComInfo", "System.Runtime.InteropServices.Marshal")]
static class Interoperation
{
    public static object? FromObject(object? target) => null;

    public static bool IsPinnable(object? obj) => obj is null || !TypeNatives.HoldsReferences(obj.GetType());

    public static int GetLastPInvokeError() => 0;

    public static void SetLastPInvokeError(int error) { }
}
