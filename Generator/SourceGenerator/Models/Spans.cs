// A span is where it starts and how long it is. The lowering builds both kinds from those two fields.
using System;

namespace RgCheckModels
{
    struct Span<T>
    {
        readonly object start;
        readonly int length;

        public Span(T[] array)
            : this(array, 0, array?.Length ?? 0) { }

        public Span(T[] array, int offset, int count)
        {
            if (offset < 0 || count < 0 || count > (array?.Length ?? 0) - offset)
                throw new ArgumentOutOfRangeException();
            (start, length) = (count == 0 ? null : Intrinsics.Hold(ref array[offset]), count);
        }

        internal Span(object start, int length) => (this.start, this.length) = (start, length);

        public static Span<T> Empty => default;

        public int Length => length;
        public bool IsEmpty => length == 0;

        internal object Start => start;

        public ref T this[int index]
        {
            get
            {
                if ((uint)index >= (uint)length)
                    throw new IndexOutOfRangeException();
                return ref Intrinsics.At<T>(start, index);
            }
        }

        public static implicit operator ReadOnlySpan<T>(Span<T> span) => new ReadOnlySpan<T>(span.start, span.length);

        public void Clear() => Fill(default);

        public void Fill(T value)
        {
            for (int i = 0; i < length; i++)
                this[i] = value;
        }

        public Span<T> Slice(int offset) => Slice(offset, length - offset);

        public Span<T> Slice(int offset, int count) =>
            offset < 0 || count < 0 || count > length - offset
                ? throw new ArgumentOutOfRangeException()
                : new Span<T>(count == 0 ? null : Intrinsics.Hold(ref Intrinsics.At<T>(start, offset)), count);

        public void CopyTo(Span<T> target) => Spans.Copy(new ReadOnlySpan<T>(start, length), target);

        public T[] ToArray() => Spans.ToArray(new ReadOnlySpan<T>(start, length));

        public Enumerator GetEnumerator() => new Enumerator { Items = this, Position = -1 };

        public struct Enumerator
        {
            internal Span<T> Items;
            internal int Position;

            public ref T Current => ref Items[Position];

            public bool MoveNext() => ++Position < Items.length;

            public void Dispose() { }
        }
    }

    struct ReadOnlySpan<T>
    {
        readonly object start;
        readonly int length;

        public ReadOnlySpan(T[] array)
            : this(array, 0, array?.Length ?? 0) { }

        public ReadOnlySpan(T[] array, int offset, int count)
        {
            if (offset < 0 || count < 0 || count > (array?.Length ?? 0) - offset)
                throw new ArgumentOutOfRangeException();
            (start, length) = (count == 0 ? null : Intrinsics.Hold(ref array[offset]), count);
        }

        internal ReadOnlySpan(object start, int length) => (this.start, this.length) = (start, length);

        public static ReadOnlySpan<T> Empty => default;

        public int Length => length;
        public bool IsEmpty => length == 0;

        internal object Start => start;

        public ref readonly T this[int index]
        {
            get
            {
                if ((uint)index >= (uint)length)
                    throw new IndexOutOfRangeException();
                return ref Intrinsics.At<T>(start, index);
            }
        }

        public ReadOnlySpan<T> Slice(int offset) => Slice(offset, length - offset);

        public ReadOnlySpan<T> Slice(int offset, int count) =>
            offset < 0 || count < 0 || count > length - offset
                ? throw new ArgumentOutOfRangeException()
                : new ReadOnlySpan<T>(count == 0 ? null : Intrinsics.Hold(ref Intrinsics.At<T>(start, offset)), count);

        public void CopyTo(Span<T> target) => Spans.Copy(new ReadOnlySpan<T>(start, length), target);

        public T[] ToArray() => Spans.ToArray(new ReadOnlySpan<T>(start, length));

        public Enumerator GetEnumerator() => new Enumerator { Items = this, Position = -1 };

        public struct Enumerator
        {
            internal ReadOnlySpan<T> Items;
            internal int Position;

            public ref readonly T Current => ref Items[Position];

            public bool MoveNext() => ++Position < Items.length;

            public void Dispose() { }
        }
    }

    static class Spans
    {
        public static T[] ToArray<T>(ReadOnlySpan<T> items)
        {
            var copy = new T[items.Length];
            for (int i = 0; i < copy.Length; i++)
                copy[i] = items[i];
            return copy;
        }

        // By way of a copy, since the two may overlap.
        public static void Copy<T>(ReadOnlySpan<T> source, Span<T> target)
        {
            T[] items = source.Length <= target.Length ? ToArray(source) : throw new ArgumentException();
            for (int i = 0; i < items.Length; i++)
                target[i] = items[i];
        }
    }

    static class MemoryExtensions
    {
        public static Span<T> AsSpan<T>(ArraySegment<T> segment) =>
            new Span<T>(segment.Array, segment.Offset, segment.Count);

        public static Span<T> AsSpan<T>(T[] array) => new Span<T>(array);

        public static Span<T> AsSpan<T>(T[] array, int offset) => new Span<T>(array).Slice(offset);

        public static Span<T> AsSpan<T>(T[] array, int offset, int count) => new Span<T>(array, offset, count);
    }

    static class MemoryMarshal
    {
        public static ref T GetArrayDataReference<T>(T[] array) => ref array[0];

        public static ref T GetReference<T>(Span<T> span) => ref Intrinsics.At<T>(span.Start, 0);

        public static ref T GetReference<T>(ReadOnlySpan<T> span) => ref Intrinsics.At<T>(span.Start, 0);

        public static Span<T> CreateSpan<T>(ref T start, int length) => new Span<T>(Intrinsics.Hold(ref start), length);
    }

    static class Unsafe
    {
        public static ref T Add<T>(ref T start, int index) => ref Intrinsics.At<T>(Intrinsics.Hold(ref start), index);

        public static ref T Add<T>(ref T start, System.IntPtr index) =>
            ref Intrinsics.At<T>(Intrinsics.Hold(ref start), (long)index);

        public static ref T Add<T>(ref T start, UIntPtr index) =>
            ref Intrinsics.At<T>(Intrinsics.Hold(ref start), (long)(ulong)index);

        public static ref T AsRef<T>(ref T variable) => ref variable;

        public static T As<T>(object value) => Intrinsics.As<T>(value);

        public static ref TTo As<TFrom, TTo>(ref TFrom variable) =>
            ref Intrinsics.Reinterpret<TFrom, TTo>(ref variable);

        public static bool AreSame<T>(ref T left, ref T right) =>
            Intrinsics.Hold(ref left) == Intrinsics.Hold(ref right);

        public static void SkipInit<T>(ref T variable) { }
    }
}
