using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;
using RgCheck.SourceGenerator;
using RgCheck.Tests.Proofs;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Logic;

public sealed class PlanTests
{
    static SyntaxTree Conditions(string source) =>
        Checker
            .Generate(Checker.Compile(source))
            .SyntaxTrees.Single(tree => tree.FilePath.EndsWith(".Conditions.g.cs", StringComparison.Ordinal));

    [Theory]
    [InlineData("Proofs/Peterson")]
    [InlineData("Proofs/FourSlot")]
    [InlineData("Rules/Quantifiers")]
    [InlineData("Rules/Loops")]
    [InlineData("Annotations/Placement")]
    public void The_analyzer_reads_exactly_what_the_generator_wrote_in_every_run(string name)
    {
        string written = Conditions(CaseTests.SourceOf(name)).ToString();

        Assert.Equal(written, PlanWriter.Write(PlanReader.Read(written)));
        Assert.Equal(written, Conditions(CaseTests.SourceOf(name)).ToString());
    }

    [Fact]
    public void The_users_text_stays_text()
    {
        const string Clause = "größe >= 0 /* \") \u2028 class Injected {} (assert false) \\ */ && assert >= 0";
        SyntaxTree tree = Conditions(
            $"{Checker.Usings}[Verified, Invariant({SymbolDisplay.FormatLiteral(Clause, true)})] partial class Größe {{ int größe, assert; public void Set(int n) => größe = n; }}"
        );
        Condition[] conditions = [.. PlanReader.Read(tree.ToString()).Conditions];

        Assert.Equal(SyntaxKind.EndOfFileToken, Assert.Single(tree.GetRoot().DescendantTokens()).Kind());
        Assert.Contains(conditions, condition =>
            condition.Failure.Message.Contains("größe >= 0 /* \")", StringComparison.Ordinal)
        );
        Assert.All(conditions, condition =>
            Assert.DoesNotContain(
                "größe",
                SmtLib.Query(Formula.And(condition.Given, condition.Goal)),
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void An_edit_elsewhere_leaves_the_generated_files_alone()
    {
        CSharpCompilation compilation = Checker.Compile(CaseTests.SourceOf("Proofs/CasLock"));
        GeneratorDriver driver = CSharpGeneratorDriver
            .Create(
                [new ConditionGenerator().AsSourceGenerator()],
                parseOptions: Checker.Language,
                driverOptions: new(default, trackIncrementalGeneratorSteps: true)
            )
            .RunGenerators(compilation);

        driver = driver.RunGenerators(
            compilation.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Other;", Checker.Language, "/Other.cs"))
        );

        Assert.Equal(
            [IncrementalStepRunReason.Cached, IncrementalStepRunReason.Cached],
            driver
                .GetRunResult()
                .Results[0]
                .TrackedOutputSteps.SelectMany(step => step.Value)
                .SelectMany(step => step.Outputs)
                .Select(output => output.Reason)
        );
    }

    [Fact]
    public void Conditions_grow_linearly_with_branches()
    {
        static int Size(int branches) =>
            TermGraph
                .PostOrder(
                    PlanReader
                        .Read(
                            Conditions(
                                    $"{Checker.Usings}[Verified(MemoryModel.Sequential), Invariant(\"x >= 0\")] partial class Branchy {{ int x; public void Run(int n) {{ {string.Concat(Enumerable.Range(0, branches).Select(i => $"if (x == {i}) x = {i + 1}; else n++;"))} }} }}"
                                )
                                .ToString()
                        )
                        .Conditions.SelectMany(condition => new[] { condition.Given, condition.Goal })
                )
                .Count;

        Assert.InRange(Size(40), Size(10), 5 * Size(10));
    }
}
