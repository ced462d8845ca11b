using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Logic.Memory;

namespace RgCheck.SourceGenerator;

/// <summary>
/// The plans of earlier runs. A plan depends on the files that were looked into for it, and on no more of any other than its
/// declarations. So an edit to a comment or a method's body elsewhere leaves it as it is.
/// </summary>
sealed class PlanHistory
{
    // A plan lives as long as the file that declares its type, so this keeps no old compilation alive.
    readonly ConditionalWeakTable<SyntaxTree, Dictionary<string, Entry>> plans = new();

    public string? Find(SyntaxTree home, string name, Inputs now)
    {
        Dictionary<string, Entry> known = plans.GetOrCreateValue(home);
        lock (known)
        {
            if (
                !known.TryGetValue(name, out Entry? entry)
                || !entry.Used.IsSubsetOf(now.Trees)
                || !now.DeclaresTheSameAs(entry.Inputs)
            )
                return null;
            known[name] = entry with { Inputs = now };
            return entry.Text;
        }
    }

    public void Add(SyntaxTree home, string name, Inputs inputs, HashSet<SyntaxTree> used, string text)
    {
        Dictionary<string, Entry> known = plans.GetOrCreateValue(home);
        lock (known)
            known[name] = new(inputs, used, text);
    }

    sealed record Entry(Inputs Inputs, HashSet<SyntaxTree> Used, string Text);

    /// <param name="settings">The model that a setting gives each annotated type.</param>
    public sealed class Inputs(Compilation compilation, ImmutableArray<MemoryRules?> settings)
    {
        readonly (string? Name, CompilationOptions Options) assembly = (
            compilation.AssemblyName,
            compilation.Options.WithSyntaxTreeOptionsProvider(null)
        );
        readonly ImmutableArray<MetadataReference> references = compilation.ExternalReferences;
        readonly ImmutableArray<MemoryRules?> models = settings;
        readonly ConditionalWeakTable<Inputs, StrongBox<bool>> compared = new();

        public ImmutableArray<SyntaxTree> Trees { get; } = [.. compilation.SyntaxTrees];

        public bool DeclaresTheSameAs(Inputs earlier) =>
            compared
                .GetValue(earlier, _ =>
                    new(
                        assembly.Equals(earlier.assembly)
                            && references.SequenceEqual(earlier.references)
                            && models.SequenceEqual(earlier.models)
                            && Trees.Length == earlier.Trees.Length
                            && Trees
                                .Zip(earlier.Trees, (now, then) => now == then || DeclareTheSame(now, then))
                                .All(same => same)
                    )
                )
                .Value;

        static bool DeclareTheSame(SyntaxTree now, SyntaxTree then) =>
            now.FilePath == then.FilePath
            && now.Options.Equals(then.Options)
            && now.IsEquivalentTo(then, topLevel: true)
            && !BodiesShapeAStruct(now)
            && !BodiesShapeAStruct(then);

        /// <summary>A body declares a field by using <c>field</c>, or a primary constructor's parameter, which may be in another part.</summary>
        static bool BodiesShapeAStruct(SyntaxTree tree) =>
            tree.GetRoot()
                .DescendantNodes(node =>
                    node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax
                )
                .OfType<TypeDeclarationSyntax>()
                .Any(type =>
                    type.Kind() is SyntaxKind.StructDeclaration or SyntaxKind.RecordStructDeclaration
                    && (
                        type.ParameterList is not null
                        || type.Modifiers.Any(SyntaxKind.PartialKeyword)
                        || type.DescendantNodes().OfType<FieldExpressionSyntax>().Any()
                    )
                );
    }
}
