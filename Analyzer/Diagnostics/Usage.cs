using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace RgCheck.Diagnostics;

/// <summary>Lets the analyzers that look at every expression stay out of a project that makes no use of RgCheck.</summary>
static class Usage
{
    static readonly ConditionalWeakTable<SyntaxTree, StrongBox<bool>> Mentions = new();

    /// <summary>No annotation can be written without its namespace, here or in a library.</summary>
    public static bool IsPossible(Compilation compilation, CancellationToken cancellation) =>
        compilation.SyntaxTrees.Any(tree => Mentions.GetValue(tree, _ => new(MayName(tree, cancellation))).Value)
        || compilation
            .SourceModule.ReferencedAssemblySymbols.SelectMany(library => library.Modules)
            .SelectMany(module => module.ReferencedAssemblies)
            .Any(used => used.Name == "RgCheck.Annotations");

    // An identifier may be spelled with escapes or hold formatting characters, so only plain text is searched as it stands.
    static bool MayName(SyntaxTree tree, CancellationToken cancellation) =>
        tree.GetText(cancellation).ToString() is var text
        && (
            text.Contains("RgCheck")
            || (
                text.Any(letter => letter is '\\' or > '~')
                && tree.GetRoot(cancellation).DescendantTokens().Any(token => token.ValueText == "RgCheck")
            )
        );
}
