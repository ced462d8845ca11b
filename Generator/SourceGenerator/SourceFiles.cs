using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic;

namespace RgCheck.SourceGenerator;

/// <summary>
/// Names each source file in a plan by its file name and its rank among those of that name. Generated files are
/// embedded in symbols, where a full path would make builds differ between machines.
/// </summary>
public sealed class SourceFiles
{
    readonly Dictionary<SyntaxTree, string> names = [];
    readonly Dictionary<string, SyntaxTree> trees = [];

    public SourceFiles(Compilation compilation)
    {
        foreach (IGrouping<string, SyntaxTree> sameName in compilation.SyntaxTrees.GroupBy(tree => NameOf(tree)))
        {
            foreach ((SyntaxTree tree, int rank) in sameName.Select((tree, rank) => (tree, rank)))
                trees[
                    names[tree] =
                        rank == 0 ? sameName.Key : $"{sameName.Key}/{rank.ToString(CultureInfo.InvariantCulture)}"
                ] = tree;
        }
    }

    public static string NameOf(SyntaxTree tree) =>
        tree.FilePath.Substring(tree.FilePath.LastIndexOfAny(['/', '\\']) + 1);

    public SourceSpan SpanOf(SyntaxTree tree, TextSpan span) =>
        new(names[tree], span.Start, span.Length, tree.GetLineSpan(span).StartLinePosition.Line + 1);

    public SyntaxTree? Find(string name) => trees.TryGetValue(name, out SyntaxTree? tree) ? tree : null;

    /// <summary>Null if the source has changed under the plan, as it can in an editor that runs generators on save.</summary>
    public Location? Locate(SourceSpan span) =>
        Find(span.File) is { } tree && span.Start + span.Length <= tree.Length
            ? Location.Create(tree, new(span.Start, span.Length))
            : null;
}
