// Only ConcurrentQueue is safe for threads. Each change is one critical section, and finding it empty only acquires.
using System;
using RgCheck;

namespace RgCheckModels
{
    static class Array
    {
        public static T[] Empty<T>() => Nothing<T>.Items;

        public static void Fill<T>(T[] array, T value) => new Span<T>(array).Fill(value);

        public static void Clear<T>(T[] array) => new Span<T>(array).Clear();

        public static void Clear<T>(T[] array, int start, int count) => new Span<T>(array, start, count).Clear();

        public static void Copy<T>(T[] source, T[] target, int count) => Copy(source, 0, target, 0, count);

        public static void Copy<T>(T[] source, int from, T[] target, int to, int count) =>
            new Span<T>(source, from, count).CopyTo(new Span<T>(target, to, count));

        public static int IndexOf<T>(T[] array, T item)
        {
            for (int i = 0; i < array.Length; i++)
            {
                if (Intrinsics.Same(array[i], item))
                    return i;
            }
            return -1;
        }

        public static void Resize<T>(ref T[] array, int length)
        {
            var resized = new T[length];
            new Span<T>(array, 0, System.Math.Min(length, array?.Length ?? 0)).CopyTo(new Span<T>(resized));
            array = resized;
        }

        static class Nothing<T>
        {
            public static readonly T[] Items = new T[0];
        }
    }

    static class GC
    {
        public static T[] AllocateArray<T>(int length, bool pinned) => new T[length];
    }

    struct ArraySegment<T>
    {
        public ArraySegment(T[] array)
            : this(array, 0, array.Length) { }

        public ArraySegment(T[] array, int offset, int count) =>
            (Array, Offset, Count) = (
                array,
                offset,
                offset >= 0 && count >= 0 && count <= array.Length - offset ? count : throw new ArgumentException()
            );

        public T[] Array { get; }
        public int Offset { get; }
        public int Count { get; }
    }

    class EqualityComparer<T>
    {
        public static EqualityComparer<T> Default { get; } = new EqualityComparer<T>();

        public virtual bool Equals(T left, T right) => Intrinsics.Same(left, right);
    }

    sealed class List<T>
    {
        T[] items = new T[4];

        // A change drops it. A count of changes would keep a loop from repeating a state.
        object version;

        public List() { }

        public List(int capacity) { }

        public int Count { get; private set; }

        public T this[int index]
        {
            get => items[Checked(index)];
            set => (items[Checked(index)], version) = (value, (object)null);
        }

        public void Add(T item)
        {
            if (Count == items.Length)
                Array.Resize(ref items, 2 * Count);
            (items[Count++], version) = (item, (object)null);
        }

        public void RemoveAt(int index)
        {
            for (int i = Checked(index) + 1; i < Count; i++)
                items[i - 1] = items[i];
            (items[--Count], version) = (default(T), (object)null);
        }

        public bool Contains(T item)
        {
            for (int i = 0; i < Count; i++)
            {
                if (Intrinsics.Same(items[i], item))
                    return true;
            }
            return false;
        }

        public void Clear() => (Count, version) = (0, (object)null);

        public T[] ToArray() => new Span<T>(items, 0, Count).ToArray();

        public Enumerator GetEnumerator() =>
            new Enumerator
            {
                Items = this,
                Position = -1,
                Version = Stamp(),
            };

        // Readers may share a list, so they must agree on it.
        object Stamp() =>
            version ?? Atomic.CompareExchange(ref version, new object(), null, Ordering.Relaxed) ?? version;

        int Checked(int index) => (uint)index < (uint)Count ? index : throw new ArgumentOutOfRangeException();

        public struct Enumerator
        {
            internal List<T> Items;
            internal int Position;
            internal object Version;

            public T Current => Items[Position];

            public bool MoveNext() =>
                Version == Items.version ? ++Position < Items.Count : throw new InvalidOperationException();

            public void Dispose() { }
        }
    }

    sealed class Queue<T>
    {
        readonly List<T> items = new List<T>();

        public int Count => items.Count;

        public void Enqueue(T item) => items.Add(item);

        public T Peek() => TryPeek(out T item) ? item : throw new InvalidOperationException();

        public T Dequeue() => TryDequeue(out T item) ? item : throw new InvalidOperationException();

        public bool TryPeek(out T item)
        {
            bool any = Count > 0;
            item = any ? items[0] : default;
            return any;
        }

        public bool TryDequeue(out T item)
        {
            if (!TryPeek(out item))
                return false;
            items.RemoveAt(0);
            return true;
        }
    }

    sealed class ConcurrentQueue<T>
    {
        readonly Lock gate = new Lock();
        readonly Queue<T> items = new Queue<T>();
        int count;

        public bool IsEmpty => Count == 0;
        public int Count => Atomic.Read(ref count, Ordering.Acquire);

        public bool TryPeek(out T item) => HasAny(out item) && Leave(Enter().TryPeek(out item));

        public bool TryDequeue(out T item) => HasAny(out item) && Leave(Enter().TryDequeue(out item));

        public void Enqueue(T item)
        {
            Enter().Enqueue(item);
            Leave(true);
        }

        bool HasAny(out T item)
        {
            item = default;
            return !IsEmpty;
        }

        Queue<T> Enter()
        {
            gate.Enter();
            return items;
        }

        bool Leave(bool result)
        {
            Atomic.Write(ref count, items.Count, Ordering.Release);
            gate.Exit();
            return result;
        }
    }
}
