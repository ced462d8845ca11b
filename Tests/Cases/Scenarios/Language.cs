// expect: clean
// twin dispatch expects RG1007: `public override int Area() => 2 * base.Area()` -> `public new int Area() => 2 * base.Area()`
// twin cast expects RG1009: `((Square)shape).Sides` -> `((Circle)shape).Area()`
// twin uncaught expects RG1009: `catch (ArgumentException) when` -> `catch (FormatException) when`
// twin shared-variable expects RG1007: `int copy = i;` -> `` `() => copy` -> `() => i`
// twin span-bounds expects RG1009: `span[1]` -> `span[2]`
// twin unsafe-bounds expects RG1009: `Unsafe.Add(ref first, 2)` -> `Unsafe.Add(ref first, 3)`
// twin reinterpreted-past-the-end expects RG1009: `Unsafe.As<int, uint>` -> `Unsafe.As<int, ulong>`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases
{
    using System.Runtime.CompilerServices;

    interface IShape { int Area(); int Sides => 0; }

    abstract class Shape(int size) : IShape { public virtual int Area() => size; }

    sealed class Square(int size) : Shape(size), IShape { public override int Area() => 2 * base.Area(); public int Sides => 4; }

    class Unit() : Shape(1);

    sealed class Circle : Unit;

    struct Tally : IShape { public int Count; public int Area() => ++Count; }

    record Point(int X, int Y);

    [InlineArray(3)] struct Three { int cell; }

    static class Registry<T> { public static readonly int Seed; static Registry() => Seed = typeof(T) == typeof(int) ? 1 : 2; }

    [Scenario]
    public sealed class Language
    {
        [Thread]
        void Objects()
        {
            Shape shape = new Square(3);
            IShape any = shape, boxed = new Tally();
            Assert(shape.Area() == 6 && any.Sides == 4 && ((IShape)new Circle()).Sides == 0 && new Circle().Area() == 1);
            Assert(any is Square { Sides: 4 } && shape as Circle is null && ((Square)shape).Sides == 4 && boxed.Area() + boxed.Area() == 3 && Twice(new Tally()) == 3);
            object number = 5;
            Assert(number is int five and > 4 && five == (int)number && number is not (long or 4));
            var point = new Point(1, 2) with { Y = 3 };
            var (x, y) = point;
            Assert(x + y == 4 && point == new Point(1, 3) && Registry<int>.Seed + Registry<long>.Seed == 3 && (int)(1.5 * y) == 4);
        }

        [Thread]
        void Closures()
        {
            var made = new System.Collections.Generic.List<Func<int>>();
            for (int i = 0; i < 3; i++) { int copy = i; made.Add(() => copy); }
            int sum = 0;
            void Add(int n) => sum += n;
            Action<int> add = Add;
            foreach (Func<int> each in made) add(each());
            Func<int> area = new Square(1).Area;
            Assert(sum == 3 && area() == 2);
        }

        [Thread]
        void Exceptions()
        {
            int steps = 0;
            try
            {
                try { ArgumentNullException.ThrowIfNull((object?)null); }
                catch (InvalidOperationException) { steps = 100; }
                finally { steps++; }
            }
            catch (ArgumentException) when (steps >= 0) { steps += 10; }
            try { try { _ = (new int[1])[steps]; } catch (IndexOutOfRangeException) { steps++; throw; } } catch { steps++; }
            Assert(steps == 13);
        }

        [Thread]
        void Spans()
        {
            int[] array = [1, 2, 3];
            Span<int> span = array.AsSpan(1), stack = stackalloc int[2];
            span.CopyTo(stack);
            Three three = default;
            three[2] = span[1];
            int sum = 0;
            foreach (int item in (ReadOnlySpan<int>)three) sum += item;
            ref int first = ref array[0];
            Unsafe.Add(ref first, 2) = -1;
            Assert(sum + stack[0] == 5 && Unsafe.As<int, uint>(ref array[2]) == uint.MaxValue);
        }

        static int Twice<T>(T shape) where T : IShape => shape.Area() + shape.Area();
    }
}
