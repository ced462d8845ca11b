using RgCheck.Tests.Support;

namespace RgCheck.Tests.CodeFixes;

/// <summary>In the expected text, FENCE stands for a full fence.</summary>
public class FenceFixTests
{
    [Theory]
    [InlineData("«>F:x = 1;» // set\ny = 1;", "x = 1; // set\nFENCE\ny = 1;")]
    [InlineData("x = 1;\n\n// why\n«<F:y = 1;»", "x = 1;\n\nFENCE\n// why\ny = 1;")]
    [InlineData("«<w:«>r:x = y;»»", "Volatile.WriteBarrier();\nx = y;\nVolatile.ReadBarrier();")]
    [InlineData("{ «>F:x = 1;» /* a */ y = 1; }", "{ x = 1; /* a */ FENCE y = 1; }")]
    [InlineData("if (x > 0) «>F:x = 1;» // a", "if (x > 0) { x = 1; FENCE } // a")]
    [InlineData(
        "if (x > 0)\n    «>F:x = 1;» // a\nelse\n    // b\n    «<F:y = 1;»",
        "if (x > 0)\n{\n    x = 1; // a\n    FENCE\n}\nelse\n{\n    FENCE\n    // b\n    y = 1;\n}"
    )]
    [InlineData(
        "«>r:while (x > 0)\n    «>F:x--;»»",
        "while (x > 0)\n{\n    x--;\n    FENCE\n}\nVolatile.ReadBarrier();"
    )]
    [InlineData(
        "if (x > 0) {\n    if (y > 0)\n        «<F:x = 1;»\n}",
        "if (x > 0) {\n    if (y > 0) {\n        FENCE\n        x = 1;\n    }\n}"
    )]
    [InlineData("while (x > 0) «>F:{ x--; }»", "while (x > 0) { x--; FENCE }")]
    [InlineData(
        "switch (x)\n{\n    case 0:\n        «>F:y = 1;»\n        break;\n}",
        "switch (x)\n{\n    case 0:\n        y = 1;\n        FENCE\n        break;\n}"
    )]
    [InlineData("«<F:retry:\nx = 1;»", "retry:\nFENCE\nx = 1;")]
    [InlineData("retry: «<F:x = 1;»", "retry: FENCE x = 1;")]
    [InlineData(
        "#if !A\n«<F:«>F:x = 1;»»\n#else\nx = 2;\n#endif",
        "#if !A\nFENCE\nx = 1;\nFENCE\n#else\nx = 2;\n#endif"
    )]
    [InlineData("#if A\nx = 2;\n#endif\n«<F:x = 1;»", "#if A\nx = 2;\n#endif\nFENCE\nx = 1;")]
    [InlineData("«>F:return;»", null)]
    [InlineData("«>F:x = 1»;", null)]
    public Task Around_a_statement(string marked, string? expected) =>
        AssertFixAsync(InMethod(marked), expected is null ? null : InMethod(expected));

    [Theory]
    [InlineData("void M() => «>F:«W:x» = 1»; // a", "void M()\n{\n    Volatile.Write(ref x, 1); // a\n    FENCE\n}")]
    [InlineData(
        "int M() =>\n    // why\n    «<F:«R:x»»;",
        "int M()\n{\n    FENCE\n    // why\n    return Volatile.Read(ref x);\n}"
    )]
    [InlineData("int M() // a\n    => /* b */ «<F:x»;", "int M() // a\n{\n    FENCE\n    return /* b */ x;\n}")]
    [InlineData("int P => «<F:x»;", "int P\n{\n    get\n    {\n        FENCE\n        return x;\n    }\n}")]
    [InlineData(
        "int P { get => «<F:x»; set => «>F:x = value»; }",
        "int P { get { FENCE return x; } set { x = value; FENCE } }"
    )]
    [InlineData(
        "long M(int result) => «>F:x»;",
        "long M(int result)\n{\n    long result2 = x;\n    FENCE\n    return result2;\n}"
    )]
    [InlineData("int M() { «>F:return x;» }", "int M() { var result = x; FENCE return result; }")]
    [InlineData(
        "void M()\n{\n    L();\n    void L() => «<F:x++»;\n}",
        "void M()\n{\n    L();\n    void L()\n    {\n        FENCE\n        x++;\n    }\n}"
    )]
    [InlineData(
        "int M() =>\n#if !A\n    «<F:x»\n#else\n    y\n#endif\n    ;",
        "int M()\n{\n    FENCE\n    return\n#if !A\n    x\n#else\n    y\n#endif\n    ;\n}"
    )]
    [InlineData("int M() =>\n#if !A\n    «<F:x»;\n#else\n    y;\n#endif", null)]
    public Task Around_an_expression_body(string marked, string? expected) =>
        AssertFixAsync(InClass(marked), expected is null ? null : InClass(expected));

    [Fact]
    public Task Keeps_tabs_and_line_ends()
    {
        static string Restyle(string member) => InClass(member).Replace("    ", "\t").Replace("\n", "\r\n");
        return AssertFixAsync(Restyle("void M() => «>F:x  =  1»;"), Restyle("void M()\n{\n    x  =  1;\n    FENCE\n}"));
    }

    [Fact]
    public Task Uses_a_full_fence_where_the_framework_has_no_one_way_barrier() =>
        MarkedEdits.AssertFixAsync(
            InMethod("«>w:«>r:x = y;»»"),
            InMethod("x = y;\nInterlocked.MemoryBarrier();"),
            FixRunner.Net8
        );

    static Task AssertFixAsync(string marked, string? expected) =>
        MarkedEdits.AssertFixAsync(marked, expected?.Replace("FENCE", "Interlocked.MemoryBarrier();"));

    static string InMethod(string body) => InClass($"void M()\n{{\n{Indent(body)}\n}}");

    static string InClass(string member) =>
        $"using System.Threading;\nclass C\n{{\n    int x, y;\n{Indent(member)}\n}}\n";

    static string Indent(string lines) =>
        string.Join('\n', lines.Split('\n').Select(line => line is "" or ['#', ..] ? line : "    " + line));
}
