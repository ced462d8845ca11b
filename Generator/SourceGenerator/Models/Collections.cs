// Only ConcurrentQueue is safe for threads: each of its operations is one critical section.
using System;

namespace RgCheckModels
{
    static class Array
    {
        public static T[] Empty<T>() => Nothing<T>.Items;
        public static void Fill<T>(T[] array, T value) => new Span<T>(array).Fill(value);

        public static void Resize<T>(ref T[] array, int length)
        {
            var resized = new T[length];
            new Span<T>(array, 0, Math.Min(length, array?.Length ?? 0)).CopyTo(new Span<T>(resized));
            array = resized;
        }

        static class Nothing<T>
        {
            public static readonly T[] Items = new T[0];
        }
    }

    struct ArraySegment<T>
    {
        public ArraySegment(T[] array) : this(array, 0, array.Length) { }
        public ArraySegment(T[] array, int offset, int count) => (Array, Offset, Count) = (array, offset, count);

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

        public List() { }
        public List(int capacity) { }

        public int Count { get; private set; }

        public T this[int index]
        {
            get => items[Checked(index)];
            set => items[Checked(index)] = value;
        }

        public void Add(T item)
        {
            if (Count == items.Length)
                Array.Resize(ref items, 2 * Count);
            items[Count++] = item;
        }

        public void RemoveAt(int index)
        {
            for (int i = Checked(index) + 1; i < Count; i++)
                items[i - 1] = items[i];
            items[--Count] = default;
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

        public void Clear() => Count = 0;
        public T[] ToArray() => new Span<T>(items, 0, Count).ToArray();
        public Enumerator GetEnumerator() => new Enumerator { Items = this, Position = -1 };

        int Checked(int index) => (uint)index < (uint)Count ? index : throw new ArgumentOutOfRangeException();

        public struct Enumerator
        {
            internal List<T> Items;
            internal int Position;

            public T Current => Items[Position];

            public bool MoveNext() => ++Position < Items.Count;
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

        public bool IsEmpty => Count == 0;
        public int Count => Leave(Enter().Count);

        public bool TryPeek(out T item) => Leave(Enter().TryPeek(out item));
        public bool TryDequeue(out T item) => Leave(Enter().TryDequeue(out item));

        public void Enqueue(T item)
        {
            Enter().Enqueue(item);
            gate.Exit();
        }

        Queue<T> Enter()
        {
            gate.Enter();
            return items;
        }

        TResult Leave<TResult>(TResult result)
        {
            gate.Exit();
            return result;
        }
    }
}
