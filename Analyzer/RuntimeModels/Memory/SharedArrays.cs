namespace RgCheck.RuntimeModels.Memory;

/// <summary>
/// <c>ArrayPool&lt;T&gt;.Shared</c>. The user's code gets back the last array of the size that any thread has returned, so
/// a use after a return shows. The runtime's own code, which rents for formatting and LINQ, always gets a new one.
/// </summary>
[Replaces("System.Buffers.SharedArrayPool`1")]
static class SharedArrays
{
    const int SmallestLength = 16;

    public static void Constructor<T>(object self) { }

    public static T[] Rent<T>(object self, int minimumLength)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(minimumLength);
        if (minimumLength == 0)
            return [];

        int length = PooledLength(minimumLength);
        return (IsCalledByRuntime() ? null : Returned<T>.Take(self, length)) ?? new T[length];
    }

    public static void Return<T>(object self, T[] array, bool clearArray)
    {
        ArgumentNullException.ThrowIfNull(array);
        if (array.Length == 0 || IsCalledByRuntime())
            return;

        if (clearArray)
            Array.Clear(array);

        if (array.Length != PooledLength(array.Length))
            throw new ArgumentException(null, nameof(array));

        Returned<T>.Add(self, array);
    }

    static int PooledLength(int least) =>
        Math.Max(SmallestLength, (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)least));

    static class Returned<T>
    {
        static readonly List<T[]> Arrays = [];

        public static void Add(object pool, T[] array)
        {
            lock (pool)
                Arrays.Add(array);
        }

        public static T[]? Take(object pool, int length)
        {
            lock (pool)
            {
                int at = Arrays.FindLastIndex(array => array.Length == length);
                if (at < 0)
                    return null;

                T[] found = Arrays[at];
                Arrays.RemoveAt(at);
                return found;
            }
        }
    }
}
