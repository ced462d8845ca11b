using RgCheck.Diagnostics;

namespace RgCheck.Tests.Diagnostics;

public class EscapeNestedTypeTests
{
    [Theory]
    [InlineData("int M(Outer o) => «o.state»;", "int M() => Size;")]
    [InlineData("void M(Outer o) => «o.Step()»;", "void M(Outer o) => o.Enter();")]
    [InlineData("System.Action M(Outer o) => «o.Step»;", "string M(Outer o) => nameof(o.Step);")]
    [InlineData("Outer M() => «new Outer()»;", "Outer M() => new Outer(1);")]
    [InlineData("void M(Outer o) => «o.Count»++;", "int M(Outer o) => o.Count;")]
    [InlineData("int M() => «shared»;", "int M() => Limit;")]
    [InlineData("int M() => «Table»[0];", "int M() => Even(4) ? 1 : 0;")]
    [InlineData("int M() => «Indirect()»;", "int M() => Twice(1);")]
    [InlineData("object M() => «Alias»;", "object M() => Token;")]
    [InlineData("object M() => «Late»;", "void M(Outer o) => RgCheck.Spec.Assert(o.state == 0);")]
    [InlineData("class Deep { int M(Outer o) => «o.state»; }", "int own; class Deep { int M(Inner i) => i.own; }")]
    [InlineData("class «Derived» : Outer { }", "class Derived() : Outer(1) { }")]
    public async Task Tells_private_state_from_what_is_safe_to_share(string escape, string twin)
    {
        await MarkedReports.AssertAsync(new EscapeAnalyzer(), Nested(escape));
        await MarkedReports.AssertAsync(new EscapeAnalyzer(), Nested(twin));
        await MarkedReports.AssertAsync(
            new EscapeAnalyzer(),
            Nested(escape).Replace("[RgCheck.Verified]", "").Replace("«", "").Replace("»", "")
        );
    }

    [Fact]
    public Task Sees_through_a_generic_outer_type() =>
        MarkedReports.AssertAsync(
            new EscapeAnalyzer(),
            "[RgCheck.Verified] class G<T> { T item; class Inner { int M(G<int> g) => «g.item»; } }"
        );

    static string Nested(string members) =>
        $$"""
            [RgCheck.Verified]
            class Outer
            {
                const int Size = 4;
                static readonly int Limit = Twice(Size);
                static readonly int[] Table = new int[Size];
                static readonly object Alias = Table, Token = new(), Late;
                static int shared;
                int state;
                static Outer() => Late = Table;
                Outer() { }
                public Outer(int n) { }
                public int Count { get; private set; }
                public void Enter() => Step();
                void Step() => state++;
                static int Twice(int n) => 2 * n;
                static bool Even(int n) => n == 0 || !Even(n - 1);
                static int Indirect() => Direct();
                static int Direct() => shared;
                class Inner { {{members}} }
            }
            """;
}
