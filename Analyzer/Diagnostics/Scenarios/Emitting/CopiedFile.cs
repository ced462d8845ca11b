using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic.Exploration;

namespace RgCheck.Diagnostics.Scenarios.Emitting;

/// <summary>A file as the user wrote it and as it was compiled, with the way from positions in the second back to the first.</summary>
sealed class CopiedFile(SyntaxTree original, SyntaxTree copy, ImmutableArray<TextChange> edits)
{
    public SyntaxTree Original => original;

    public SyntaxTree Copy => copy;

    public static CopiedFile Unchanged(SyntaxTree tree) => new(tree, tree, []);

    /// <param name="edits">In the order of their positions.</param>
    public static CopiedFile Edited(
        SyntaxTree tree,
        string path,
        ImmutableArray<TextChange> edits,
        CancellationToken cancellation
    )
    {
        // The compiler writes no symbols for a file that has no encoding.
        if (edits.IsEmpty && path == tree.FilePath && tree.Encoding is not null)
            return Unchanged(tree);

        string text = tree.GetText(cancellation).WithChanges(edits).ToString();
        var language = (CSharpParseOptions)tree.Options;
        return new(tree, CSharpSyntaxTree.ParseText(text, language, path, Encoding.UTF8, cancellation), edits);
    }

    /// <summary>Null if the range does not lie in the file.</summary>
    public TextSpan? Find(SourceRange range)
    {
        if (Position(range.StartLine, range.StartColumn) is not { } start)
            return null;
        if (Position(range.EndLine, range.EndColumn) is not { } end || end < start)
            return null;
        return TextSpan.FromBounds(BeforeEdits(start), BeforeEdits(end));
    }

    int? Position(int line, int column)
    {
        TextLineCollection lines = copy.GetText().Lines;
        if (line < 1 || line > lines.Count || column < 1)
            return null;

        int position = lines[line - 1].Start + column - 1;
        return position <= lines[line - 1].End ? position : null;
    }

    int BeforeEdits(int position)
    {
        int growth = 0;
        foreach (TextChange edit in edits)
        {
            int start = edit.Span.Start + growth;
            if (position <= start)
                break;
            if (position < start + edit.NewText!.Length)
                return edit.Span.Start;
            growth += edit.NewText.Length - edit.Span.Length;
        }
        return position - growth;
    }
}
