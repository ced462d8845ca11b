using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.SourceGenerator;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>The generator builds a plan again only if an edit could change it, and then gives what a first run would.</summary>
public sealed class IncrementalTests
{
    static readonly string[] Files =
    [
        """
            [Verified, Invariant("count <= Limits.Most")]
            public partial class Counter { int count; public void Set() => count = Helper.Next((int)Level.High); }
            """,
        """[Verified, Invariant("flag >= 0")] public partial class Flag { int flag; public void Raise() => flag = 1; }""",
        "static class Helper { public static int Next(int n) => n + 1; }",
        "static class Limits { public const int Most = 10; } enum Level { Low, High = 2 }",
        "class Unrelated { /* a remark */ int Get() => 5; }",
    ];

    [Theory]
    [InlineData("a remark", "another\nremark", 0, false)]
    [InlineData("=> 5", "=> 6", 0, false)]
    [InlineData("flag = 1", "flag = -1", 1, true)]
    [InlineData("n + 1", "n + 20", 1, true)]
    [InlineData("Most = 10", "Most = 1", 2, true)]
    [InlineData("High = 2", "High = 20", 2, true)]
    [InlineData(
        "class Unrelated",
        "public partial class Counter { public void Spoil() => count = 99; } class Unrelated",
        2,
        true
    )]
    public void An_edit_rebuilds_only_what_it_can_reach(string old, string edit, int rebuilt, bool changes)
    {
        var generator = new ConditionGenerator();
        Compilation before = Compile(Files);
        GeneratorDriver driver = Driver(generator).RunGenerators(before);
        Assert.Equal(2, generator.Built);
        SyntaxTree file = before.SyntaxTrees.Single(tree => tree.ToString().Contains(old, StringComparison.Ordinal));

        string[] after = Output(
            driver.RunGenerators(
                before.ReplaceSyntaxTree(
                    file,
                    CSharpSyntaxTree.ParseText(
                        Case.Replace(file.ToString(), old, edit),
                        Checker.Language,
                        file.FilePath
                    )
                )
            )
        );

        Assert.Equal(rebuilt, generator.Built - 2);
        Assert.Equal(changes, !after.SequenceEqual(Output(driver)));
        Assert.Equal(
            Output(
                Driver(new())
                    .RunGenerators(
                        Compile([.. Files.Select(text => text.Replace(old, edit, StringComparison.Ordinal))])
                    )
            ),
            after
        );
    }

    [Theory]
    [InlineData("struct Pair { long first; long Second { get => 0; } }", "field")]
    [InlineData("struct Pair(long second) { long first; long Second() => 0; }", "second")]
    public void A_body_that_gives_a_struct_another_field_changes_its_size(string pair, string hidden)
    {
        const string Reader =
            "[Verified] public partial class Reader { readonly byte[] bytes = new byte[8]; public unsafe byte Last() => bytes[sizeof(Pair) - 1]; }";
        string edited = Case.Replace(pair, "=> 0", "=> " + hidden);
        Compilation before = Compile([Reader, pair]);
        GeneratorDriver driver = Driver(new()).RunGenerators(before);

        string[] after = Output(
            driver.RunGenerators(
                before.ReplaceSyntaxTree(before.SyntaxTrees.Last(), Compile([Reader, edited]).SyntaxTrees[^1])
            )
        );

        Assert.NotEqual(Output(driver), after);
        Assert.Equal(Output(Driver(new()).RunGenerators(Compile([Reader, edited]))), after);
    }

    static CSharpCompilation Compile(string[] files) =>
        Checker
            .Compile("")
            .AddSyntaxTrees(
                files.Select(
                    (text, i) => CSharpSyntaxTree.ParseText(Checker.Usings + text, Checker.Language, $"/{i}.cs")
                )
            );

    static CSharpGeneratorDriver Driver(ConditionGenerator generator) =>
        CSharpGeneratorDriver.Create([generator.AsSourceGenerator()], parseOptions: Checker.Language);

    static string[] Output(GeneratorDriver driver) =>
        [.. driver.GetRunResult().GeneratedTrees.Select(tree => tree.ToString())];
}
