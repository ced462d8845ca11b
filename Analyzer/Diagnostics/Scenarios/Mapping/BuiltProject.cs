using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Diagnostics.Scenarios.Emitting;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>
/// Recovers the source of a referenced project, of which a build gives the compiler only the assembly. Its symbols name the
/// files. Those that are still as they were compiled are bound again, so that a build advises what the tool would edit.
/// </summary>
static class BuiltProject
{
    /// <param name="referrer">It lends its references. Code that needs others does not bind, and is then offered only fences.</param>
    /// <returns>Null if the assembly has no symbols that can be read.</returns>
    public static ProjectSources? Read(string assembly, string path, Compilation referrer)
    {
        if (BuiltSymbols.Read(path) is not { } symbols)
            return null;

        var language = new CSharpParseOptions(LanguageVersion.Preview, preprocessorSymbols: symbols.Defines);
        SyntaxTree[] trees = [.. symbols.Documents.Select(document => Parse(document, language)).OfType<SyntaxTree>()];
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            allowUnsafe: true,
            optimizationLevel: symbols.IsOptimized ? OptimizationLevel.Release : OptimizationLevel.Debug
        );
        IEnumerable<MetadataReference> references = referrer.References.Where(reference =>
            referrer.GetAssemblyOrModuleSymbol(reference)?.Name != assembly
        );

        Dictionary<string, CopiedFile> files = [];
        foreach (SyntaxTree tree in trees)
        {
            // After a #line, the lines of the symbols are not those of the file.
            if (!CopyEdits.LineDirectives(tree.GetRoot()).Any())
                files[tree.FilePath] = CopiedFile.Unchanged(tree);
        }
        return new(CSharpCompilation.Create(assembly, trees, references, options), files);
    }

    static SyntaxTree? Parse(BuiltDocument document, CSharpParseOptions language)
    {
        if (
            !document.Path.EndsWith(".cs", StringComparison.OrdinalIgnoreCase)
            || Disk.Read(document.Path) is not { } bytes
        )
            return null;

        var text = SourceText.From(bytes, bytes.Length, checksumAlgorithm: document.Algorithm);
        bool isAsCompiled = text.GetChecksum().SequenceEqual(document.Checksum);
        return isAsCompiled ? CSharpSyntaxTree.ParseText(text, language, document.Path) : null;
    }
}
