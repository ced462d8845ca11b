using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic;
using RgCheck.Logic.Memory;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>Applies all the edits to one file, or none: half of a barrier set proves nothing.</summary>
sealed class FileRewriter(FileContext file, SyntaxNode root)
{
    readonly Dictionary<SyntaxNode, (List<string> Before, List<string> After)> fences = [];

    /// <summary>The new text; null if an edit no longer fits the code.</summary>
    public static async Task<SourceText?> RewriteAsync(
        Document document,
        IEnumerable<BarrierEdit> edits,
        CancellationToken cancellation
    )
    {
        if (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
            return null;
        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        var root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        var file = new FileContext(model, text, cancellation);
        return new FileRewriter(file, root).TryRewrite([.. edits]) ? file.Splices.ApplyTo(text) : null;
    }

    // From the inside out, because of two wrappers around one span the later is the outer.
    bool TryRewrite(List<BarrierEdit> edits) =>
        edits
            .Where(edit => edit.Placement == Placement.At)
            .GroupBy(edit => edit.Span, edit => edit.Kind)
            .OrderByDescending(kinds => kinds.Key.Start)
            .All(kinds => TryMakeVolatile(kinds.Key, [.. kinds]))
        && edits.Where(edit => edit.Placement != Placement.At).OrderBy(edit => edit.Kind).All(TryQueueFence)
        && fences
            .OrderBy(site => site.Key.SpanStart)
            .All(site =>
                site.Key is StatementSyntax statement
                    ? StatementFences.TryInsert(file, statement, site.Value.Before, site.Value.After)
                    : ExpressionBodyFences.TryInsert(
                        file,
                        (ArrowExpressionClauseSyntax)site.Key,
                        site.Value.Before,
                        site.Value.After
                    )
            );

    bool TryMakeVolatile(SourceSpan span, List<BarrierKind> kinds)
    {
        if (kinds.Any(kind => kind is BarrierKind.AcquireOrdering or BarrierKind.ReleaseOrdering))
            return NodesAt(span).OfType<InvocationExpressionSyntax>().FirstOrDefault() is { } call
                && AtomicOrderings.TryRewrite(file, call, kinds);
        bool read = kinds.Contains(BarrierKind.VolatileRead),
            write = kinds.Contains(BarrierKind.VolatileWrite);
        if (NodesAt(span).OfType<ExpressionSyntax>().FirstOrDefault() is not { } location || !(read || write))
            return false;
        if (VolatileUpdates.UpdateOf(location) is not { } update)
            return !write && VolatileReads.TryRewrite(file, location);

        // ??= becomes an if statement, which needs a block to stand in.
        if (update.IsKind(SyntaxKind.CoalesceAssignmentExpression))
        {
            if (update.Parent is not (ExpressionStatementSyntax or ArrowExpressionClauseSyntax))
                return false;
            FencesAt(update.Parent);
        }
        return VolatileUpdates.TryRewrite(file, location, update, read, write);
    }

    bool TryQueueFence(BarrierEdit edit)
    {
        bool before = edit.Placement == Placement.Before;
        var site = NodesAt(edit.Span)
            .Select(node =>
                node is StatementSyntax statement
                    ? StatementFences.Anchor(statement, before)
                    : (SyntaxNode?)(node.Parent as ArrowExpressionClauseSyntax)
            )
            .FirstOrDefault(node => node is not null);
        if (site is null || edit.Kind < BarrierKind.ReadBarrier)
            return false;

        string call =
            edit.Kind == BarrierKind.FullFence
                ? $"{file.Names.Spell("Interlocked", site)}.MemoryBarrier();"
                : $"{file.Names.Spell("Volatile", site)}.{edit.Kind}();";
        var lines = before ? FencesAt(site).Before : FencesAt(site).After;
        if (!lines.Contains(call))
            lines.Add(call);
        return true;
    }

    (List<string> Before, List<string> After) FencesAt(SyntaxNode site) =>
        fences.TryGetValue(site, out var lines) ? lines : fences[site] = ([], []);

    IEnumerable<SyntaxNode> NodesAt(SourceSpan source)
    {
        if (source.Start < 0 || source.Length <= 0 || source.Length > root.FullSpan.End - source.Start)
            return [];
        var span = new TextSpan(source.Start, source.Length);
        return root.FindNode(span, getInnermostNodeForTie: true)
            .AncestorsAndSelf()
            .TakeWhile(node => node.Span == span);
    }
}
