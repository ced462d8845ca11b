using System.Collections.Immutable;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using RgCheck.CodeFixes;
using RgCheck.Diagnostics;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.CodeFixes;

public class BarrierFixAllTests
{
    static readonly MarkedEdits Sample = MarkedEdits.Parse(
        "using System.Threading;\nclass C { int x, y; void M() { «>F:x = «R:y» + «R:x»;» } }"
    );
    const string Fixed =
        "using System.Threading;\nclass C { int x, y; void M() { x = Volatile.Read(ref y) + Volatile.Read(ref x); Interlocked.MemoryBarrier(); } }";

    [Fact]
    public async Task Applies_the_union_once_and_passes_over_stale_diagnostics()
    {
        BarrierEdit[] stale = [new(BarrierKind.FullFence, Placement.After, new SourceSpan("File0.cs", 5000, 3, 1))];
        string? actual = await FixRunner.FixAllAsync(Sample.Source, new BarrierCodeFix(), compilation =>
            Found(
                MarkedEdits.Request(compilation, Sample.Edits[..2]),
                MarkedEdits.Request(compilation, stale),
                MarkedEdits.Request(compilation, Sample.Edits[1..])
            )
        );
        Assert.Equal(Fixed, actual);
    }

    [Theory]
    [InlineData(FixAllScope.Document, 1)]
    [InlineData(FixAllScope.Project, 2)]
    [InlineData(FixAllScope.Solution, 3)]
    public async Task Keeps_to_its_scope(FixAllScope scope, int files)
    {
        var first = FixRunner.CreateProject([Sample.Source, Sample.Source.Replace("class C", "class D")]);
        var solution = FixRunner.CreateProject([Sample.Source], solution: first.Solution).Solution;
        var result = await FixRunner.FixAllAsync(
            solution.GetProject(first.Id)!,
            new BarrierCodeFix(),
            compilation =>
                Found([
                    .. compilation.SyntaxTrees.Select(
                        (tree, index) => MarkedEdits.Request(compilation, In(tree.FilePath), index)
                    ),
                ]),
            scope
        );
        Assert.Equal(
            Enumerable.Range(0, 3).Select(index => index < files),
            (await FixRunner.TextsAsync(result!)).Select(text => text.Contains("MemoryBarrier"))
        );
    }

    [Fact]
    public async Task One_action_edits_every_file_of_a_type_and_says_what_it_adds()
    {
        var project = FixRunner.CreateProject([Sample.Source, Sample.Source.Replace("class C", "class D")]);
        var action = await FixRunner.OfferAsync(project, new BarrierCodeFix(), compilation =>
            Found(MarkedEdits.Request(compilation, [.. Sample.Edits[..1], .. In("File1.cs")]))
        );
        var solution = await FixRunner.ApplyAsync(action!);
        var texts = await Task.WhenAll(
            solution.Projects.Single().Documents.Select(document => document.GetTextAsync())
        );

        Assert.Equal("Add 3 volatile reads and a full fence", action!.Title);
        Assert.Contains("Volatile.Read(ref y) + x;", texts[0].ToString());
        Assert.Equal(Fixed.Replace("class C", "class D"), texts[1].ToString());
        Assert.All(texts, text => Assert.Equal(Encoding.UTF8, text.Encoding));
    }

    [Fact]
    public async Task Offers_nothing_without_edits_that_it_can_find()
    {
        Assert.Null(
            await FixRunner.FixAsync(Sample.Source, new BarrierCodeFix(), compilation =>
                Found(
                    MarkedEdits.Request(compilation, []),
                    MarkedEdits.Request(compilation, In("Elsewhere.cs")),
                    Diagnostic.Create(
                        Descriptors.For(Rule.MissingBarrier),
                        compilation.SyntaxTrees.Single().GetRoot().GetLocation(),
                        "no property"
                    )
                )
            )
        );
    }

    static IEnumerable<BarrierEdit> In(string file) =>
        Sample.Edits.Select(edit => edit with { Span = edit.Span with { File = file } });

    static Task<ImmutableArray<Diagnostic>> Found(params ImmutableArray<Diagnostic> diagnostics) =>
        Task.FromResult(diagnostics);
}
