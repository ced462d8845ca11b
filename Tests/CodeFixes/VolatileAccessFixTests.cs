using RgCheck.Tests.Support;

namespace RgCheck.Tests.CodeFixes;

public class VolatileAccessFixTests
{
    [Theory]
    [InlineData("int M() => «R:x» + «R:this.y»;", "int M() => Volatile.Read(ref x) + Volatile.Read(ref this.y);")]
    [InlineData("int M(ref int r) => «R:a[«R:r»]»;", "int M(ref int r) => Volatile.Read(ref a[Volatile.Read(ref r)]);")]
    [InlineData("int M() => «R:«R:next».x»;", "int M() => Volatile.Read(ref Volatile.Read(ref next).x);")]
    [InlineData("int M(in int r) => «R:r»;", "int M(in int r) => Volatile.Read(in r);")]
    [InlineData(
        "struct S { int f; readonly int M() => «R:f»; }",
        "struct S { int f; readonly int M() => Volatile.Read(in f); }"
    )]
    [InlineData(
        "struct S { int f; readonly int M() { return «R:this.f»; } }",
        "struct S { int f; readonly int M() { return Volatile.Read(in this.f); } }"
    )]
    [InlineData("unsafe int M(int* p) => «R:*p»;", "unsafe int M(int* p) => Volatile.Read(ref *p);")]
    [InlineData("int M(in int v) => M(in «R:x»);", "int M(in int v) => M(Volatile.Read(ref x));")]
    [InlineData(
        "object M() => new { «R:x», z = «R:y» };",
        "object M() => new { x = Volatile.Read(ref x), z = Volatile.Read(ref y) };"
    )]
    [InlineData(
        "int M() { var t = («R:this.x», 1); return t.x; }",
        "int M() { var t = (x: Volatile.Read(ref this.x), 1); return t.x; }"
    )]
    [InlineData("(int p, int q) M() => («R:x», 1);", "(int p, int q) M() => (Volatile.Read(ref x), 1);")]
    [InlineData("bool M() => («R:x», y) == (1, 2);", "bool M() => (Volatile.Read(ref x), y) == (1, 2);")]
    [InlineData(
        "int M() { var (p, q) = («R:x», y); return p; }",
        "int M() { var (p, q) = (Volatile.Read(ref x), y); return p; }"
    )]
    public Task Reads(string marked, string expected) => MarkedEdits.AssertFixAsync(InClass(marked), InClass(expected));

    [Theory]
    [InlineData("«W:x» = «R:y»;", "Volatile.Write(ref x, Volatile.Read(ref y));")]
    [InlineData("«W:a[«R:x»]»=1;", "Volatile.Write(ref a[Volatile.Read(ref x)], 1);")]
    [InlineData("«W:«R:next».x» = 1;", "Volatile.Write(ref Volatile.Read(ref next).x, 1);")]
    [InlineData("«W:next» /* a */ = /* b */ null;", "Volatile.Write(ref next /* a */, /* b */ null);")]
    [InlineData("«W:x»++;", "Volatile.Write(ref x, x + 1);")]
    [InlineData("«R:x»++;", "x = Volatile.Read(ref x) + 1;")]
    [InlineData("--«R:«W:x»»;", "Volatile.Write(ref x, Volatile.Read(ref x) - 1);")]
    [InlineData("«W:b»++;", "Volatile.Write(ref b, (byte)(b + 1));")]
    [InlineData("«R:b» += 2;", "b = (byte)(Volatile.Read(ref b) + 2);")]
    [InlineData("«W:b» <<= «R:x»;", "Volatile.Write(ref b, (byte)(b << Volatile.Read(ref x)));")]
    [InlineData("«W:x» -= y - «R:a[0]»;", "Volatile.Write(ref x, x - (y - Volatile.Read(ref a[0])));")]
    [InlineData("«W:x» -= y * 2;", "Volatile.Write(ref x, x - y * 2);")]
    [InlineData("«W:x» += y > 0 ? 1 : 2;", "Volatile.Write(ref x, x + (y > 0 ? 1 : 2));")]
    [InlineData("for (; y < 3; «W:x»++) { }", "for (; y < 3; Volatile.Write(ref x, x + 1)) { }")]
    [InlineData("y = ++«R:x»;", "y = (x = Volatile.Read(ref x) + 1);")]
    [InlineData("«R:«W:next»» ??= this;", "if (Volatile.Read(ref next) is null) Volatile.Write(ref next, this);")]
    [InlineData(
        "if (x > 0) «W:next» ??= this; else y = 1;",
        "if (x > 0) { if (next is null) Volatile.Write(ref next, this); } else y = 1;"
    )]
    [InlineData(
        "«<F:«>F:«W:x»++;»»",
        "Interlocked.MemoryBarrier(); Volatile.Write(ref x, x + 1); Interlocked.MemoryBarrier();"
    )]
    public Task Writes(string marked, string expected) =>
        MarkedEdits.AssertFixAsync(InClass($"void M() {{ {marked} }}"), InClass($"void M() {{ {expected} }}"));

    [Theory]
    [InlineData("void M() => «W:x» = 1;", "void M() => Volatile.Write(ref x, 1);")]
    [InlineData("int P { set => «W:x» = value; }", "int P { set => Volatile.Write(ref x, value); }")]
    public Task Writes_in_a_void_expression_body(string marked, string expected) =>
        MarkedEdits.AssertFixAsync(InClass(marked), InClass(expected));

    [Theory]
    [InlineData("int M() => «W:x» = 1;")]
    [InlineData("int M() => «R:x»++;")]
    [InlineData("int M() => «W:x»;")]
    [InlineData("void M() => «R:x» = 1;")]
    [InlineData("int M() => «R:x + y»;")]
    [InlineData("int M() => this.«R:x»;")]
    [InlineData("int M() => Interlocked.Increment(ref «R:x»);")]
    [InlineData("char c; char M() => «R:c»;")]
    [InlineData("int M() => «R:x» + ne«R:xt».y;")]
    public Task Offers_nothing_for_an_edit_that_does_not_fit(string marked) =>
        MarkedEdits.AssertFixAsync(InClass(marked), null);

    [Fact]
    public Task Reads_on_net8() =>
        MarkedEdits.AssertFixAsync(
            InClass("int M() => «R:x»;"),
            InClass("int M() => Volatile.Read(ref x);"),
            FixRunner.Net8
        );

    static string InClass(string member) =>
        $"using System.Threading;\nclass C\n{{\n    int x, y; byte b; int[] a; C next;\n    {member}\n}}\n";
}
