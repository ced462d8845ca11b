using System.Collections.Immutable;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.SourceGenerator;
using RgCheck.SourceGenerator.Binding;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Lowering.Generating;

/// <summary>Generated members that share one compilation, since a compilation for each would cost too much.</summary>
/// <param name="Valid">The compilation without the members that have errors.</param>
/// <param name="Sources">The compilation with them, which has been bound already.</param>
sealed record Batch(Compilation Valid, Sources Sources, ImmutableArray<IMethodSymbol> Members)
{
    public const int Size = 200;

    public static CSharpCompilation Vocabulary(bool hostIsStruct)
    {
        string text = File.ReadAllText(Path.Combine(Grammar.Folder, "Vocabulary.txt"));
        CSharpCompilation compilation = Checker.Compile(
            text.Replace("HOST", KindOf(hostIsStruct), StringComparison.Ordinal)
        );
        return compilation.WithOptions(
            compilation.Options.WithNullableContextOptions(NullableContextOptions.Disable).WithConcurrentBuild(false)
        );
    }

    public static Batch Generate(int number)
    {
        bool hostIsStruct = number % 3 == 1;
        IEnumerable<int> seeds = Enumerable.Range(number * Size, Size);
        return Of(seeds.Select(seed => GeneratedMember.Write(seed, hostIsStruct)).Where(Parses), hostIsStruct);
    }

    public static Batch Of(IEnumerable<string> members, bool hostIsStruct)
    {
        string text =
            $"{Checker.Usings}public partial {KindOf(hostIsStruct)} Host\n{{\n{string.Join("\n", members)}\n}}";
        SyntaxTree tree = CSharpSyntaxTree.ParseText(text, Checker.Language, "/Generated.cs", Encoding.UTF8);
        CSharpCompilation vocabulary = Vocabulary(hostIsStruct);

        var semantics = new Semantics(vocabulary.AddSyntaxTrees(tree), CancellationToken.None);
        SemanticModel model = semantics.ModelOf(tree);
        var host = (TypeDeclarationSyntax)tree.GetCompilationUnitRoot().Members.Single();
        ILookup<bool, MemberDeclarationSyntax> byErrors = host
            .Members.Where(member => member is BaseMethodDeclarationSyntax or IndexerDeclarationSyntax)
            .ToLookup(semantics.HasErrors);
        SyntaxNode valid = tree.GetRoot().RemoveNodes(byErrors[true], SyntaxRemoveOptions.KeepNoTrivia)!;

        return new(
            vocabulary.AddSyntaxTrees(tree.WithRootAndOptions(valid, tree.Options)),
            new(semantics, new Dictionary<SyntaxTree, ClauseFile>()),
            [.. byErrors[false].Select(member => MethodOf(model.GetDeclaredSymbol(member)!))]
        );
    }

    // A member with an error of syntax could swallow those after it.
    static bool Parses(string member) =>
        !SyntaxFactory
            .ParseCompilationUnit($"class Host {{ {member} }}", options: Checker.Language)
            .ContainsDiagnostics;

    static string KindOf(bool hostIsStruct) => hostIsStruct ? "struct" : "class";

    static IMethodSymbol MethodOf(ISymbol member) => member as IMethodSymbol ?? ((IPropertySymbol)member).SetMethod!;
}
