using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using RgCheck.CodeFixes.Editing;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>What the edits to one file share.</summary>
sealed class FileContext
{
    readonly HashSet<(SyntaxNode Member, string Name)> newLocals = [];

    public FileContext(SemanticModel model, SourceText text, CancellationToken cancellation)
    {
        Model = model;
        Cancellation = cancellation;
        Layout = new Layout(text);
        Names = new ThreadingNames(model, Layout, Splices, cancellation);
    }

    public SemanticModel Model { get; }

    public CancellationToken Cancellation { get; }

    public Layout Layout { get; }

    public ThreadingNames Names { get; }

    public Splices Splices { get; } = new();

    /// <summary>A name for a new local that neither hides nor clashes with any name in the member.</summary>
    public string FreshLocal(SyntaxNode at)
    {
        var member = at.Ancestors().First(node => node is MemberDeclarationSyntax);
        var taken = member.DescendantTokens().Select(token => token.ValueText).ToImmutableHashSet();
        string name = "result";
        for (int suffix = 2; taken.Contains(name) || !newLocals.Add((member, name)); suffix++)
            name = FormattableString.Invariant($"result{suffix}");
        return name;
    }
}
