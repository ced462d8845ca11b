namespace RgCheck;

// .NET has only fully fenced updates, so every ordering runs as one.
public static unsafe partial class Atomic
{
    /// <summary>Stores the value, and returns the one before.</summary>
    public static int Exchange(ref int location, int value, Ordering ordering) =>
        Interlocked.Exchange(ref location, value);

    /// <summary>Stores the value, and returns the one before.</summary>
    public static long Exchange(ref long location, long value, Ordering ordering) =>
        Interlocked.Exchange(ref location, value);

    /// <summary>Stores the value, and returns the one before.</summary>
    public static nint Exchange(ref nint location, nint value, Ordering ordering) =>
        Interlocked.Exchange(ref location, value);

    /// <summary>Stores the value, and returns the one before.</summary>
    public static uint Exchange(ref uint location, uint value, Ordering ordering)
    {
        fixed (uint* pinned = &location)
            return (uint)Exchange(ref *(int*)pinned, (int)value, ordering);
    }

    /// <summary>Stores the value, and returns the one before.</summary>
    public static ulong Exchange(ref ulong location, ulong value, Ordering ordering)
    {
        fixed (ulong* pinned = &location)
            return (ulong)Exchange(ref *(long*)pinned, (long)value, ordering);
    }

    /// <summary>Stores the value, and returns the one before.</summary>
    public static T* Exchange<T>(ref T* location, T* value, Ordering ordering)
        where T : unmanaged
    {
        fixed (T** pinned = &location)
            return (T*)Exchange(ref *(nint*)pinned, (nint)value, ordering);
    }

    /// <summary>Stores the value, and returns the one before.</summary>
    public static T Exchange<T>(ref T location, T value, Ordering ordering)
        where T : class? => Interlocked.Exchange(ref location, value);

    /// <summary>Stores the value if the location holds the comparand, and returns what it held.</summary>
    public static int CompareExchange(ref int location, int value, int comparand, Ordering ordering) =>
        Interlocked.CompareExchange(ref location, value, comparand);

    /// <summary>Stores the value if the location holds the comparand, and returns what it held.</summary>
    public static long CompareExchange(ref long location, long value, long comparand, Ordering ordering) =>
        Interlocked.CompareExchange(ref location, value, comparand);

    /// <summary>Stores the value if the location holds the comparand, and returns what it held.</summary>
    public static nint CompareExchange(ref nint location, nint value, nint comparand, Ordering ordering) =>
        Interlocked.CompareExchange(ref location, value, comparand);

    /// <summary>Stores the value if the location holds the comparand, and returns what it held.</summary>
    public static uint CompareExchange(ref uint location, uint value, uint comparand, Ordering ordering)
    {
        fixed (uint* pinned = &location)
            return (uint)CompareExchange(ref *(int*)pinned, (int)value, (int)comparand, ordering);
    }

    /// <summary>Stores the value if the location holds the comparand, and returns what it held.</summary>
    public static ulong CompareExchange(ref ulong location, ulong value, ulong comparand, Ordering ordering)
    {
        fixed (ulong* pinned = &location)
            return (ulong)CompareExchange(ref *(long*)pinned, (long)value, (long)comparand, ordering);
    }

    /// <summary>Stores the value if the location holds the comparand, and returns what it held.</summary>
    public static T* CompareExchange<T>(ref T* location, T* value, T* comparand, Ordering ordering)
        where T : unmanaged
    {
        fixed (T** pinned = &location)
            return (T*)CompareExchange(ref *(nint*)pinned, (nint)value, (nint)comparand, ordering);
    }

    /// <summary>Stores the value if the location holds the comparand, and returns what it held.</summary>
    public static T CompareExchange<T>(ref T location, T value, T comparand, Ordering ordering)
        where T : class? => Interlocked.CompareExchange(ref location, value, comparand);

    /// <summary>Adds the amount, wrapping, and returns the sum.</summary>
    public static int Add(ref int location, int amount, Ordering ordering) => Interlocked.Add(ref location, amount);

    /// <summary>Adds the amount, wrapping, and returns the sum.</summary>
    public static long Add(ref long location, long amount, Ordering ordering) => Interlocked.Add(ref location, amount);

    /// <summary>Adds the amount, wrapping, and returns the sum.</summary>
    public static uint Add(ref uint location, uint amount, Ordering ordering)
    {
        fixed (uint* pinned = &location)
            return (uint)Add(ref *(int*)pinned, (int)amount, ordering);
    }

    /// <summary>Adds the amount, wrapping, and returns the sum.</summary>
    public static ulong Add(ref ulong location, ulong amount, Ordering ordering)
    {
        fixed (ulong* pinned = &location)
            return (ulong)Add(ref *(long*)pinned, (long)amount, ordering);
    }
}
