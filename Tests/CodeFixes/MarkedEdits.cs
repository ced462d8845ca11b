using System.Collections.Immutable;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using RgCheck.CodeFixes;
using RgCheck.Diagnostics;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.CodeFixes;

/// <summary>
/// Source in which <c>«R:x»</c> asks for a volatile read of <c>x</c> and <c>«W:x»</c> for a write. <c>«&lt;F:s»</c> asks
/// for a full fence before <c>s</c> and <c>«&gt;F:s»</c> after it; <c>r</c> and <c>w</c> are the one-way barriers. Marks nest.
/// </summary>
sealed partial record MarkedEdits(string Source, ImmutableArray<BarrierEdit> Edits)
{
    public static MarkedEdits Parse(string marked, string file = "File0.cs")
    {
        var source = new StringBuilder();
        var open = new Stack<(string Code, int Start)>();
        var edits = ImmutableArray.CreateBuilder<BarrierEdit>();
        foreach (string piece in Marks().Split(marked))
        {
            if (piece.StartsWith('«'))
                open.Push((piece[1..^1], source.Length));
            else if (piece == "»" && open.Pop() is var (code, start))
                edits.Add(Edit(code, new SourceSpan(file, start, source.Length - start, 1)));
            else
                source.Append(piece);
        }
        return new(source.ToString(), edits.ToImmutable());
    }

    public static Diagnostic Request(Compilation compilation, IEnumerable<BarrierEdit> edits, int file = 0) =>
        Diagnostic.Create(
            Descriptors.For(Rule.MissingBarrier),
            Location.Create(compilation.SyntaxTrees.ElementAt(file), new TextSpan(0, 1)),
            ImmutableDictionary<string, string?>.Empty.Add(FixProperties.Barriers, FixProperties.Write(edits)),
            "missing barrier"
        );

    public Task<ImmutableArray<Diagnostic>> Diagnose(Compilation compilation) =>
        Task.FromResult<ImmutableArray<Diagnostic>>([Request(compilation, Edits)]);

    /// <summary>A null <paramref name="expected"/> means that no fix may be on offer.</summary>
    public static async Task AssertFixAsync(
        string marked,
        string? expected,
        IEnumerable<MetadataReference>? references = null
    )
    {
        var input = Parse(marked);
        string? actual = await FixRunner.FixAsync(input.Source, new BarrierCodeFix(), input.Diagnose, references);
        Assert.Equal(expected, actual);
        if (actual is not null)
            await AssertCompilesAsync(FixRunner.CreateProject([actual], references));
    }

    public static async Task AssertCompilesAsync(Project project)
    {
        // The snippets leave fields and labels unused.
        string[] unused = ["CS0164", "CS0169", "CS0414", "CS0649"];
        var diagnostics = (await project.GetCompilationAsync())!.GetDiagnostics();
        Assert.DoesNotContain(diagnostics, diagnostic =>
            diagnostic.Severity >= DiagnosticSeverity.Warning && !unused.Contains(diagnostic.Id)
        );
    }

    static BarrierEdit Edit(string code, SourceSpan span) =>
        new(
            (BarrierKind)"RWALrwF".IndexOf(code[^1]),
            code[0] switch
            {
                '<' => Placement.Before,
                '>' => Placement.After,
                _ => Placement.At,
            },
            span
        );

    [GeneratedRegex("(«[<>]?[RWrwF]:|»)")]
    private static partial Regex Marks();
}
