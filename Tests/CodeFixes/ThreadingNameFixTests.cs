namespace RgCheck.Tests.CodeFixes;

public class ThreadingNameFixTests
{
    const string Marked = "class C { int x; int M() => «R:x»; }\n";

    [Theory]
    [InlineData("", "using System.Threading;\n\n")]
    [InlineData(
        "// Header\n\n/// <summary>C</summary>\n",
        "// Header\n\nusing System.Threading;\n\n/// <summary>C</summary>\n"
    )]
    [InlineData("#define A\nnamespace N;\n", "#define A\nusing System.Threading;\n\nnamespace N;\n")]
    [InlineData(
        "using System; // a\nusing System.Threading.Tasks;\n",
        "using System; // a\nusing System.Threading;\nusing System.Threading.Tasks;\n"
    )]
    [InlineData("// Header\nusing RgCheck;\n", "// Header\nusing System.Threading;\nusing RgCheck;\n")]
    [InlineData("using RgCheck;\nusing System;\n", "using RgCheck;\nusing System;\nusing System.Threading;\n")]
    [InlineData("using static System.Math;\r\n", "using System.Threading;\r\nusing static System.Math;\r\n")]
    [InlineData(
        "using System;\n#if !A\nusing System.IO;\n#endif\n",
        "using System;\nusing System.Threading;\n#if !A\nusing System.IO;\n#endif\n"
    )]
    [InlineData("namespace N;\nusing System;\n", "namespace N;\nusing System;\nusing System.Threading;\n")]
    [InlineData("global using System.Threading;\n", "global using System.Threading;\n")]
    [InlineData("class Lock { Lock next; }\n", "using System.Threading;\n\nclass Lock { Lock next; }\n")]
    public Task Imports_the_namespace_when_needed(string head, string expected) =>
        MarkedEdits.AssertFixAsync(head + Marked, expected + Fixed("Volatile"));

    [Theory]
    [InlineData("class Volatile { }\n", "System.Threading.Volatile")]
    [InlineData("using System.Timers;\nclass D { Timer timer; }\n", "System.Threading.Volatile")]
    [InlineData("namespace N;\nclass Volatile { }\nclass System { }\n", "global::System.Threading.Volatile")]
    public Task Qualifies_the_name_when_an_import_would_not_do(string head, string name) =>
        MarkedEdits.AssertFixAsync(head + Marked, head + Fixed(name));

    static string Fixed(string name) => $"class C {{ int x; int M() => {name}.Read(ref x); }}\n";
}
