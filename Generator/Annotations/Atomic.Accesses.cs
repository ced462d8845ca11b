namespace RgCheck;

/// <summary>
/// Atomic accesses with an explicit ordering, also on pointers. Each runs at least as strongly as declared, and is
/// checked exactly as declared. The ordering must be a constant.
/// </summary>
public static unsafe partial class Atomic
{
    /// <summary>Reads the location.</summary>
    public static bool Read(ref bool location, Ordering ordering) => Volatile.Read(ref Fenced(ref location, ordering));

    /// <summary>Reads the location.</summary>
    public static byte Read(ref byte location, Ordering ordering) => Volatile.Read(ref Fenced(ref location, ordering));

    /// <summary>Reads the location.</summary>
    public static int Read(ref int location, Ordering ordering) => Volatile.Read(ref Fenced(ref location, ordering));

    /// <summary>Reads the location.</summary>
    public static uint Read(ref uint location, Ordering ordering) => Volatile.Read(ref Fenced(ref location, ordering));

    /// <summary>Reads the location.</summary>
    public static long Read(ref long location, Ordering ordering) => Volatile.Read(ref Fenced(ref location, ordering));

    /// <summary>Reads the location.</summary>
    public static ulong Read(ref ulong location, Ordering ordering) =>
        Volatile.Read(ref Fenced(ref location, ordering));

    /// <summary>Reads the location.</summary>
    public static nint Read(ref nint location, Ordering ordering) => Volatile.Read(ref Fenced(ref location, ordering));

    /// <summary>Reads the location.</summary>
    public static T Read<T>(ref T location, Ordering ordering)
        where T : class? => Volatile.Read(ref Fenced(ref location, ordering));

    /// <summary>Reads the location.</summary>
    public static T* Read<T>(ref T* location, Ordering ordering)
        where T : unmanaged
    {
        fixed (T** pinned = &location)
            return (T*)Read(ref *(nint*)pinned, ordering);
    }

    /// <summary>Writes the location.</summary>
    public static void Write(ref bool location, bool value, Ordering ordering)
    {
        Volatile.Write(ref location, value);
        Fenced(ref location, ordering);
    }

    /// <summary>Writes the location.</summary>
    public static void Write(ref byte location, byte value, Ordering ordering)
    {
        Volatile.Write(ref location, value);
        Fenced(ref location, ordering);
    }

    /// <summary>Writes the location.</summary>
    public static void Write(ref int location, int value, Ordering ordering)
    {
        Volatile.Write(ref location, value);
        Fenced(ref location, ordering);
    }

    /// <summary>Writes the location.</summary>
    public static void Write(ref uint location, uint value, Ordering ordering)
    {
        Volatile.Write(ref location, value);
        Fenced(ref location, ordering);
    }

    /// <summary>Writes the location.</summary>
    public static void Write(ref long location, long value, Ordering ordering)
    {
        Volatile.Write(ref location, value);
        Fenced(ref location, ordering);
    }

    /// <summary>Writes the location.</summary>
    public static void Write(ref ulong location, ulong value, Ordering ordering)
    {
        Volatile.Write(ref location, value);
        Fenced(ref location, ordering);
    }

    /// <summary>Writes the location.</summary>
    public static void Write(ref nint location, nint value, Ordering ordering)
    {
        Volatile.Write(ref location, value);
        Fenced(ref location, ordering);
    }

    /// <summary>Writes the location.</summary>
    public static void Write<T>(ref T location, T value, Ordering ordering)
        where T : class?
    {
        Volatile.Write(ref location, value);
        Fenced(ref location, ordering);
    }

    /// <summary>Writes the location.</summary>
    public static void Write<T>(ref T* location, T* value, Ordering ordering)
        where T : unmanaged
    {
        fixed (T** pinned = &location)
            Write(ref *(nint*)pinned, (nint)value, ordering);
    }

    static ref T Fenced<T>(ref T location, Ordering ordering)
    {
        if (ordering == Ordering.Full)
            Interlocked.MemoryBarrier();
        return ref location;
    }
}
