using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>Makes spans for the engine, and remembers what each stands for. Two trees may have one path, or none.</summary>
sealed class SpanNames
{
    readonly ConcurrentDictionary<SyntaxTree, string> names = new();
    readonly ConcurrentDictionary<string, SyntaxTree> trees = new();
    readonly ConcurrentDictionary<SourceSpan, Location> unread = new();
    int count;

    /// <summary>Its line is the one that the compiler prints, after any <c>#line</c> that stays within the file.</summary>
    public SourceSpan SpanOf(SyntaxTree tree, TextSpan span)
    {
        FileLinePositionSpan mapped = tree.GetMappedLineSpan(span);
        FileLinePositionSpan lines = mapped.HasMappedPath ? tree.GetLineSpan(span) : mapped;
        return new(names.GetOrAdd(tree, Name), span.Start, span.Length, lines.StartLinePosition.Line + 1);
    }

    /// <summary>The span of a statement whose file cannot be read. It holds columns where others hold positions.</summary>
    public SourceSpan SpanOfUnread(SourceRange range)
    {
        var span = new SourceSpan(range.Path, range.StartColumn, Length: 0, range.StartLine);
        var start = new LinePosition(range.StartLine - 1, Math.Max(range.StartColumn - 1, 0));
        var end = new LinePosition(range.EndLine - 1, Math.Max(range.EndColumn - 1, 0));
        unread.TryAdd(span, Location.Create(range.Path, default, new(start, end)));
        return span;
    }

    public SyntaxTree? TreeOf(SourceSpan span) => trees.TryGetValue(span.File, out SyntaxTree? tree) ? tree : null;

    public Location? LocationOfUnread(SourceSpan span) => unread.TryGetValue(span, out Location? place) ? place : null;

    string Name(SyntaxTree tree)
    {
        string path = tree.FilePath == "" ? "a file with no name" : tree.FilePath;
        string name = FormattableString.Invariant($"<{Interlocked.Increment(ref count)}>/{path}");
        trees[name] = tree;
        return name;
    }
}
