using System.Text.RegularExpressions;
using RgCheck.Tests.Exploring;

namespace RgCheck.Tests.Lowering.Generating;

/// <summary>Writes one random member of the host. It takes the numbers <c>a</c> and <c>b</c>, and leaves its result in the sink.</summary>
static class GeneratedMember
{
    const int Depth = 6;

    /// <summary>The locals that the grammar may use, each with the number that shows what it ends as.</summary>
    static readonly (Regex Use, string Declaration, string Digest)[] Locals =
    [
        Local("x", "int x = a + 1;", "x"),
        Local("y", "int y = b;", "y"),
        Local("w", "long w = b;", "(int)(w ^ (w >> 32))"),
        Local("s", "byte s = (byte)a;", "s"),
        Local("f", "bool f = a > 0;", "(f ? 1 : 0)"),
        Local("m", "int? m = b > 0 ? b : null;", "(m ?? 9)"),
        Local("c", "Counter c = new(a);", "c.N + c.Auto"),
        Local("p", "Pair p = new(b);", "p.A.N + p.Fixed.N + p.V"),
        Local("t", "(int, Counter) t = (a, default);", "t.Item1 + t.Item2.N"),
    ];

    public static string Write(int seed, bool hostIsStruct)
    {
        var random = new Random(seed);
        string host = hostIsStruct ? "struct" : "class";
        string Body(params string[] traits) => WriteBody(random, [host, .. traits]);
        if (random.Next(40) == 0)
            return WriteInitializers(new(random, []), seed);
        return random.Next(8) switch
        {
            // The array only gives the constructor a signature of its own.
            0 => $"public unsafe Host(int a, int b, Tag{seed}[] tag) : this(a) {Body("writes", "constructs")}\n"
                + $"public class Tag{seed};",
            1 =>
                $"public unsafe int this[int a, int b, Tag{seed}[] tag] {{ init {Body("writes")} }}\npublic class Tag{seed};",
            2 when hostIsStruct => $"public unsafe readonly void M{seed}(int a, int b) {Body()}",
            _ => $"public unsafe void M{seed}(int a, int b) {Body("writes")}",
        };
    }

    /// <summary>A class with a primary constructor and initializers, and a method that makes one.</summary>
    static string WriteInitializers(Grammar grammar, int seed)
    {
        string Number() => grammar.Expand("initial", Depth);
        return $$"""
            public void M{{seed}}(int a, int b) => Sink.Result = new Made{{seed}}(a, b).Use();
            public sealed class Made{{seed}}(int a, int b) : Shape({{Number()}})
            {
                readonly Counter first = new({{Number()}});
                int Second { get; } = {{Number()}};
                int Third { get => field + 1; set => field = value + 2; } = {{Number()}};
                public int Use() => ((first.Bump() * 7 + first.N) * 7 + Second) * 7 + Third + Size + {{Number()}};
            }
            """;
    }

    static (Regex, string, string) Local(string name, string declaration, string digest) =>
        (new($@"\b{name}\b"), declaration, digest);

    static string WriteBody(Random random, string[] traits)
    {
        var grammar = new Grammar(random, traits);
        string[] statements =
        [
            .. Enumerable.Range(0, random.Pick(1, 1, 1, 2)).Select(_ => grammar.Expand("statement", Depth)),
        ];
        var used = Locals.Where(local => statements.Any(local.Use.IsMatch)).ToList();
        string digest = used.Aggregate("a", (all, local) => $"({all}) * 7 + {local.Digest}");
        IEnumerable<string> lines =
        [
            .. used.Select(local => local.Declaration),
            .. statements,
            $"Sink.Result = {digest};",
        ];
        return $"{{\n    {string.Join("\n    ", lines)}\n}}";
    }
}
