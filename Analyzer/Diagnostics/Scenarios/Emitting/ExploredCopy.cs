using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using RgCheck.Logic.Exploration;

namespace RgCheck.Diagnostics.Scenarios.Emitting;

/// <summary>A project as the explorer runs it: compiled in memory with its own options, but with its assertions kept.</summary>
sealed class ExploredCopy
{
    /// <summary>An editor keeps the compilation of a project that is not being edited, so that one is emitted once.</summary>
    static readonly ConditionalWeakTable<Compilation, ExploredCopy> Emitted = new();

    static readonly EmitOptions WithPortableSymbols = new(debugInformationFormat: DebugInformationFormat.PortablePdb);

    readonly Dictionary<string, CopiedFile> files = [];

    ExploredCopy(Compilation original, CancellationToken cancellation)
    {
        Original = original;
        using var code = new MemoryStream();
        using var symbols = new MemoryStream();
        EmitResult result = Copy(cancellation)
            .Emit(code, symbols, options: WithPortableSymbols, cancellationToken: cancellation);
        if (result.Success)
            Image = new(original.Assembly.Name, code.ToArray(), symbols.ToArray());
        else
            Error = Describe(result.Diagnostics.First(each => each.Severity == DiagnosticSeverity.Error));
    }

    public Compilation Original { get; }

    /// <summary>Null if the copy does not compile.</summary>
    public AssemblyImage? Image { get; }

    /// <summary>The first error of a copy that does not compile.</summary>
    public string? Error { get; }

    /// <summary>By the path that the symbols give each.</summary>
    public IReadOnlyDictionary<string, CopiedFile> Files => files;

    public static ExploredCopy Of(Compilation compilation, CancellationToken cancellation) =>
        Emitted.GetValue(compilation, original => new(original, cancellation));

    /// <summary>Whether it is an error whatever the project's settings say.</summary>
    public static bool IsError(Diagnostic diagnostic) =>
        diagnostic is { Severity: DiagnosticSeverity.Error, DefaultSeverity: DiagnosticSeverity.Error };

    Compilation Copy(CancellationToken cancellation)
    {
        List<SyntaxTree> trees = [];
        foreach (SyntaxTree tree in Original.SyntaxTrees)
        {
            // The symbols tell files apart by their paths alone.
            bool isAmbiguous = tree.FilePath == "" || files.ContainsKey(tree.FilePath);
            string path = isAmbiguous ? FormattableString.Invariant($"<{trees.Count}>/{tree.FilePath}") : tree.FilePath;
            var file = CopiedFile.Edited(tree, path, CopyEdits.For(Original, tree, cancellation), cancellation);
            files.Add(path, file);
            trees.Add(file.Copy);
        }

        var language = (CSharpParseOptions?)Original.SyntaxTrees.FirstOrDefault()?.Options;
        trees.Add(KeptAssertions.Hooks(language, cancellation));
        return Original.RemoveAllSyntaxTrees().WithOptions(CopyOptions.For(Original)).AddSyntaxTrees(trees);
    }

    static string Describe(Diagnostic error) => $"{error.Id}: {error.GetMessage(CultureInfo.InvariantCulture)}";
}
