using Microsoft.CodeAnalysis.Text;

namespace RgCheck.CodeFixes.Editing;

/// <summary>
/// Changes to one text that may nest. A fix only opens, closes and replaces tokens, and never prints a syntax tree,
/// so whatever it does not name stays as it was.
/// </summary>
sealed class Splices
{
    enum Role
    {
        Close,
        Open,
        Replace,
    }

    sealed record Splice(TextSpan Span, string Text, Role Role, int Width, int Sequence);

    readonly List<Splice> splices = [];

    /// <summary>Of two wrappers around the same span, the later is the outer.</summary>
    public void Wrap(TextSpan span, string before, string after)
    {
        Open(span.Start, before, span);
        Close(span.End, after, span);
    }

    public void Open(int position, string text, TextSpan around) =>
        splices.Add(new(new TextSpan(position, 0), text, Role.Open, -around.Length, -splices.Count));

    public void Close(int position, string text, TextSpan around) =>
        splices.Add(new(new TextSpan(position, 0), text, Role.Close, around.Length, splices.Count));

    public void Replace(TextSpan span, string text) =>
        splices.Add(new(span, text, Role.Replace, span.Length, splices.Count));

    public void Replace(int start, int end, string text) => Replace(TextSpan.FromBounds(start, end), text);

    public SourceText ApplyTo(SourceText text) =>
        text.WithChanges(
            splices
                .OrderBy(splice => (splice.Span.Start, splice.Role, splice.Width, splice.Sequence))
                .Select(splice => new TextChange(splice.Span, splice.Text))
        );
}
