using Microsoft.CodeAnalysis;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Compiling;

/// <summary>
/// Annotations change no method's code. They do leave traces elsewhere: the attributes, an empty method for each clause,
/// the helpers that only clauses call, and the ghost fields, which are real fields whose initializers run.
/// </summary>
public sealed class SameCodeTests
{
    public static TheoryData<string, OptimizationLevel> Builds { get; } = EverySampleAtEveryLevel();

    [Theory]
    [MemberData(nameof(Builds))]
    public void Methods_compile_to_the_same_IL(string name, OptimizationLevel level)
    {
        Dictionary<string, string> annotated = Disassembly.Of(name, Annotated(name), level);
        var methods = Disassembly
            .Of(name, Unannotated.Compile(Sample.Source(name), keepGhostFields: false), level)
            .Where(method => !IsConstructor(method.Key) && !method.Key.Contains("get_Queue", StringComparison.Ordinal))
            .ToList();

        Assert.True(methods.Count >= 2, "Every sample has at least two operations.");
        Assert.All(methods, method => Assert.Equal(method.Value, annotated[method.Key]));
    }

    [Theory]
    [MemberData(nameof(Builds))]
    public void Constructors_differ_only_by_the_initializers_of_ghost_fields(string name, OptimizationLevel level)
    {
        var plain = Disassembly
            .Of(name, Unannotated.Compile(Sample.Source(name), keepGhostFields: true), level)
            .Single(method => IsConstructor(method.Key));
        Assert.Equal(plain.Value, Disassembly.Of(name, Annotated(name), level)[plain.Key]);
    }

    [Theory]
    [MemberData(nameof(Builds))]
    public void The_generator_adds_only_empty_methods(string name, OptimizationLevel level)
    {
        string[] added =
        [
            .. Disassembly
                .Of(name, Annotated(name), level)
                .ExceptBy(Disassembly.Of(name, Checker.Compile(Sample.Source(name)), level).Keys, method => method.Key)
                .Select(method => method.Value),
        ];
        Assert.All(added, body =>
            Assert.Equal(["ret"], body.Split('\n').Skip(1).Where(instruction => instruction != "nop"))
        );
    }

    [Theory]
    [MemberData(nameof(Builds))]
    public void The_conditions_file_adds_nothing_to_the_assembly(string name, OptimizationLevel level)
    {
        Compilation annotated = Annotated(name);
        SyntaxTree conditions = annotated.SyntaxTrees.Single(tree =>
            tree.FilePath.EndsWith(".Conditions.g.cs", StringComparison.Ordinal)
        );
        Assert.Equal(
            Disassembly.Emit(annotated.RemoveSyntaxTrees(conditions), level),
            Disassembly.Emit(annotated, level)
        );
    }

    [Fact]
    public void The_comparison_tells_one_field_from_another()
    {
        static string Getter(string field) =>
            Disassembly.Of(
                "Pair",
                Checker.Compile($"class Pair {{ int a, b; int Get() => {field}; }}"),
                OptimizationLevel.Release
            )["Int32 Get()"];
        Assert.NotEqual(Getter("a"), Getter("b"));
    }

    static Compilation Annotated(string name) => Checker.Generate(Checker.Compile(Sample.Source(name)));

    static bool IsConstructor(string signature) => signature.Contains(".ctor(", StringComparison.Ordinal);

    static TheoryData<string, OptimizationLevel> EverySampleAtEveryLevel()
    {
        TheoryData<string, OptimizationLevel> builds = [];
        foreach (string name in Sample.Names)
        {
            builds.Add(name, OptimizationLevel.Debug);
            builds.Add(name, OptimizationLevel.Release);
        }
        return builds;
    }
}
