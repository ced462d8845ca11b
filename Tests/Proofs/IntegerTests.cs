using System.Globalization;
using System.Numerics;
using System.Text;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>The model's integers agree with the runtime's, on seeded operands at and around the edges of each type.</summary>
public sealed class IntegerTests
{
    [Fact]
    public Task Agrees_on_signed32() => AgreesAsync<int>("int");

    [Fact]
    public Task Agrees_on_unsigned32() => AgreesAsync<uint>("uint");

    [Fact]
    public Task Agrees_on_signed64() => AgreesAsync<long>("long");

    [Fact]
    public Task Agrees_on_unsigned64() => AgreesAsync<ulong>("ulong");

    [Fact]
    public Task Agrees_on_unsigned8() => AgreesAsync<byte>("byte");

    [Fact]
    public Task Agrees_on_signed16() => AgreesAsync<short>("short");

    static async Task AgreesAsync<T>(string type)
        where T : IBinaryInteger<T>, IMinMaxValue<T>
    {
        var random = new Random(type.Length);
        T Edge() =>
            new[] { T.Zero, T.MinValue, T.MaxValue, T.CreateTruncating(random.NextInt64()) }[random.Next(4)]
            + T.CreateTruncating(random.Next(-2, 3));
        int Count(T b) => int.CreateTruncating(b) & 7;
        (string Code, Func<T, T, T> Run)[] operations =
        [
            ("a + b", (a, b) => a + b),
            ("a - b", (a, b) => a - b),
            ("a * b", (a, b) => a * b),
            ("a / b", (a, b) => a / b),
            ("a % b", (a, b) => a % b),
            ("a & b", (a, b) => a & b),
            ("a | b", (a, b) => a | b),
            ("a ^ b", (a, b) => a ^ b),
            ("~a", (a, _) => ~a),
            ("a << ((int)b & 7) + 64", (a, b) => a << Count(b)),
            ("a >> ((int)b & 7)", (a, b) => a >> Count(b)),
            ("(sbyte)a", (a, _) => T.CreateTruncating(sbyte.CreateTruncating(a))),
            ("(ulong)a >>> 61", (a, _) => T.CreateTruncating(ulong.CreateTruncating(a) >>> 61)),
            ("a += b", (a, b) => a + b),
            ("--a", (a, _) => a - T.One),
        ];
        string Literal(T value) => $"(({type})({value.ToString(null, CultureInfo.InvariantCulture)}))";
        var right = new StringBuilder();
        var wrong = new StringBuilder();
        int cases = 0;
        foreach ((string code, Func<T, T, T> run) in operations.Concat(operations))
        {
            (T a, T b) = (Edge(), Edge());
            if (b == T.Zero || b == -T.One)
                b = T.CreateTruncating(3);
            // One operand is a parameter, so that the solver computes the result and no constant folding does.
            string Method(T result) =>
                $"[Requires(\"a == {Literal(a)}\")] public static void M{cases}({type} a) {{ {type} b = {Literal(b)}, r = ({type})({code}); Assert(r == {Literal(result)}); }}\n";
            right.Append(Method(run(a, b)));
            wrong.Append(Method(run(a, b) + T.One));
            cases++;
        }
        string Class(StringBuilder methods) =>
            $"{Checker.Usings}[Verified(MemoryModel.Sequential)] static partial class Sums {{\n{methods}}}";

        Assert.Equal("RG0007", Assert.Single(await Checker.RunAsync(Class(right))).Id);
        Assert.Equal(
            Enumerable.Repeat("RG1007", cases),
            (await Checker.RunAsync(Class(wrong))).Select(each => each.Id)
        );
    }
}
