using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Exploring;

/// <summary>A random single-threaded program computes the same digest in the explorer as when it is compiled and run.</summary>
public sealed class SingleThreadTests
{
    /// <summary>Stands for the digest until the runtime has computed it.</summary>
    const string Expected = "long.MinValue";

    static readonly string[] Types = ["sbyte", "byte", "short", "ushort", "int", "uint", "long", "ulong"];
    static readonly string[] Exceptions =
    [
        "Overflow",
        "DivideByZero",
        "IndexOutOfRange",
        "NullReference",
        "InvalidCast",
        "Argument",
    ];

    [Fact]
    public void The_explorer_computes_what_the_runtime_does()
    {
        for (int seed = 0; seed < Seeded.Cases(25); seed++)
        {
            string source = Program(new(seed));
            long digest = Execute(Exploration.Compiled(source));
            string checking = source.Replace(
                Expected,
                FormattableString.Invariant($"{digest}L"),
                StringComparison.Ordinal
            );
            Compilation compilation = Checker.Compile(checking);
            OptimizationLevel level = seed % 2 == 0 ? OptimizationLevel.Debug : OptimizationLevel.Release;

            string? problem = Exploration
                .Load(compilation.WithOptions(compilation.Options.WithOptimizationLevel(level)))
                .Run("Alone", MemoryRules.DotNet)
                .Problem();

            Assert.True(problem is null, $"Seed {seed} gives {problem}:\n{checking}");
        }
    }

    static long Execute(Compilation compilation)
    {
        using var image = new MemoryStream();
        Assert.True(compilation.Emit(image).Success);
        image.Position = 0;
        var context = new AssemblyLoadContext(null, isCollectible: true);
        Type type = context.LoadFromStream(image).GetType("Alone")!;
        object instance = Activator.CreateInstance(type)!;
        type.GetMethod("Run")!.Invoke(instance, null);
        context.Unload();
        return (long)type.GetField("Digest")!.GetValue(instance)!;
    }

    static string Program(Random random)
    {
        int names = 0;
        string Place() =>
            random.Pick(
                "a",
                "b",
                "field",
                "shared",
                "alias",
                "pair.X",
                "pairs[b & 1].Y",
                "items[a & 3]",
                "items[b % 5]",
                "span[a & 1]",
                "shape.Size",
                "maybe.Size",
                "tuple.Item2",
                "Property",
                "Slot(a)"
            );
        string Number(int depth) =>
            depth == 0
                ? random.Pick(Place(), Place(), $"Id({random.Pick(0, 1, -1, 7, 31, 200, int.MaxValue, int.MinValue)})")
                : (Number(depth - 1), Number(random.Next(depth)), random.Pick(Types)) switch
                {
                    var (x, y, type) => random.Next(16) switch
                    {
                        < 4 => $"(int)(({type}){x} {random.Pick("+", "-", "*", "/", "%", "&", "|", "^")} ({type}){y})",
                        4 => $"(int)(({type}){x} {random.Pick("<<", ">>", ">>>")} {y})",
                        5 => $"checked((int)({type})({x} {random.Pick("+", "-", "*")} {y}))",
                        6 => $"({Truth(depth - 1)} ? {x} : {y})",
                        7 => $"({Place()} {random.Pick("=", "+=", "^=", "-=")} {x})",
                        8 => random.Pick($"({Place()}++)", $"(--{Place()})", $"(~{x})", $"(- {x})"),
                        9 => $"{random.Pick("shape", "((IShape)pair)", "boxed", "((Square)shape)")}.Grow({x})",
                        10 => $"{random.Pick("pair", "frozen", "pairs[1]")}.Grow({x})",
                        11 => $"{random.Pick("closure", "Local")}({x})",
                        12 => $"({x} switch {{ < 0 => {y}, 0 or 1 => 5, var other{++names} => other{names} }})",
                        13 => $"(maybe?.Size ?? {x})",
                        14 =>
                            $"Interlocked.{random.Pick("Add", "Exchange", "Or")}(ref {random.Pick("field", "alias", "items[a & 3]")}, {x})",
                        _ => $"Math.{random.Pick("Min", "Max")}({x}, {y})",
                    },
                };
        string Truth(int depth) =>
            random.Next(5) switch
            {
                0 when depth > 0 => $"({Truth(depth - 1)} {random.Pick("&&", "||", "^", "&")} {Truth(depth - 1)})",
                1 => random.Pick("(shape is Square)", "(maybe is { Size: > 3 })", "(boxed is Pair { X: not 0 })"),
                _ when random.Pick(Types) is var type =>
                    $"(({type}){Number(depth)} {random.Pick("<", "<=", "==", "!=", ">")} ({type}){Number(0)})",
                _ => "true",
            };
        string Block(int depth) => $"{{ {Statement(depth)} {Statement(depth)} }}";
        string Statement(int depth) =>
            random.Next(depth == 0 ? 6 : 11) switch
            {
                < 3 => $"Note({Number(2)});",
                3 => $"{Place()} = {Number(2)};",
                4 => random.Pick(
                    "(a, b) = (b, a);",
                    "pairs[a & 1] = pair;",
                    "pair = pairs[b & 1];",
                    "maybe = maybe is null ? shape : null;",
                    "shape = new Shape();",
                    "shape = new Square();",
                    "boxed = pair;",
                    "tuple = (a, field);",
                    "alias = ref items[b & 3];"
                ),
                5 => $"if ({Truth(0)}) throw new ArgumentException();",
                6 => $"if ({Truth(1)}) {Block(depth - 1)} else {Block(depth - 1)}",
                7 when $"i{++names}" is var i =>
                    $"for (int {i} = 0; {i} < 3; {i}++) {{ {Statement(depth - 1)} if ({Truth(0)}) {random.Pick("break", "continue")}; Note({i}); }}",
                8 when $"i{++names}" is var i =>
                    $"foreach (int {i} in {random.Pick("items", "span")}) {{ Note({i}); {Statement(depth - 1)} }}",
                9 => $"try {Block(depth - 1)} finally {Block(0)}",
                _ =>
                    $"try {Block(depth - 1)} catch ({random.Pick("ArithmeticException", "ArgumentException", "Exception")}) {{ {Statement(0)} {random.Pick("", "throw;")} }}",
            };
        return $$"""
            #nullable disable
            {{Checker.Usings}}
            interface IShape { int Grow(int by); }
            class Shape : IShape { public int Size = 2; public virtual int Grow(int by) => Size += by; }
            sealed class Square : Shape { public override int Grow(int by) => base.Grow(by) * 2; }
            struct Pair : IShape { public int X, Y; public int Grow(int by) => X += by + Y; }

            [Scenario] public sealed class Alone
            {
                public long Digest = 1;
                static int shared = 3;
                readonly int[] items = [1, 2, 3, 4];
                readonly Pair frozen = new() { X = 1 };
                int field;

                int Property { get => this.field + 1; set => this.field = value * 3; }

                [Finally] void Check() => Assert(Digest == {{Expected}});

                static int Id(int value) => value;
                ref int Slot(int index) => ref items[index & 3];
                void Note(int value) => Digest = (Digest * 1_000_003) + value;

                [Thread]
                public void Run()
                {
                    int a = 1, b = 2;
                    (Pair pair, Pair[] pairs, Shape shape, Shape maybe) = (default(Pair), new Pair[2], (Shape)new Square(), (Shape)null);
                    IShape boxed = pair;
                    var tuple = (1, 2);
                    ref int alias = ref items[0];
                    Span<int> span = items.AsSpan(1, 2);
                    Func<int, int> closure = by => b += by;
                    int Local(int by) => a ^= by;
                    {{string.Concat(Enumerable.Range(0, 12).Select(_ => $"try {{ {Statement(2)} }} {Catches}\n"))}}
                    Note(a); Note(b); Note(field); Note(pair.X); Note(shape.Size); Note(items[0] + items[1] + items[2] + items[3]);
                }
            }
            """;
    }

    static string Catches =>
        string.Concat(Exceptions.Select((name, i) => $"catch ({name}Exception) {{ Note({i}); }} "));
}
