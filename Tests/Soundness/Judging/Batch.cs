using System.Collections.Immutable;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics;
using RgCheck.Explorer;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Exploring;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Soundness.Judging;

/// <summary>Programs in one compilation, a file each, so that they share the cost of binding and loading the runtime.</summary>
sealed class Batch
{
    public const int Size = 25;

    const int MostStates = 50_000;

    /// <summary>Every analyzer of the package but the one that proves and explores.</summary>
    static readonly ImmutableArray<DiagnosticAnalyzer> OtherAnalyzers =
    [
        .. typeof(ProofAnalyzer)
            .Assembly.GetTypes()
            .Where(type => type.IsDefined(typeof(DiagnosticAnalyzerAttribute), inherit: false))
            .Where(type => type != typeof(ProofAnalyzer))
            .Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type)!),
    ];

    readonly Compilation generated;
    readonly ImmutableArray<Diagnostic> errors;
    readonly Lazy<LoadedProgram> loaded;

    Batch(Compilation generated, ImmutableArray<Diagnostic> errors)
    {
        this.generated = generated;
        this.errors = errors;
        loaded = new(() => Exploration.Load(generated));
    }

    /// <param name="programs">No two may have the same seed.</param>
    public static async Task<Batch> CompileAsync(IReadOnlyList<GeneratedProgram> programs)
    {
        IEnumerable<SyntaxTree> trees = programs.Select(program =>
            CSharpSyntaxTree.ParseText(program.Source, Checker.Language, PathOf(program), Encoding.UTF8)
        );
        Compilation generated = Checker.Generate(Checker.Compile("").AddSyntaxTrees(trees));
        ImmutableArray<Diagnostic> all = await generated.WithAnalyzers(OtherAnalyzers).GetAllDiagnosticsAsync();
        ImmutableArray<Diagnostic> errors = all.RemoveAll(each => each.Severity != DiagnosticSeverity.Error);

        // An analyzer that crashes gives only a warning, in no file.
        Assert.DoesNotContain(all, each => each.Id == "AD0001");
        return new(generated, errors);
    }

    /// <summary>Why the program is not valid C#, which is a fault of the grammar; null if it is valid.</summary>
    public string? CompilerError(GeneratedProgram program) =>
        ErrorsIn(program).FirstOrDefault(error => !error.Id.StartsWith("RG", StringComparison.Ordinal))?.ToString();

    /// <summary>The first reason why the program would not build; null if all its types are proved.</summary>
    public string? Refusal(GeneratedProgram program)
    {
        if (ErrorsIn(program).FirstOrDefault() is { } error)
            return $"{error.Id}: {error.Message()}";

        return program.VerifiedTypes.Select(Refusal).FirstOrDefault(refusal => refusal is not null);
    }

    /// <summary>The first reason why the type with this metadata name is not proved; null if it is.</summary>
    public string? Refusal(string type) => ProofScreen.Refusal(generated, generated.GetTypeByMetadataName(type)!);

    /// <summary>Tries every execution of the program's client. The whole batch must be valid C#.</summary>
    public Explored Explore(GeneratedProgram program)
    {
        MemoryRules model = MemoryRules.All.Single(rules => rules.Name == program.Model.ToString());
        SearchResult result = loaded.Value.Run(program.Client, model, MostStates);
        Ending ending = result switch
        {
            { Limit: not null } or { Failure.Rule: < Rule.Precondition } => Ending.NoVerdict,
            { Failure: null } => Ending.Passes,
            { Failure.Rule: Rule.WaitsForEver } when program.MayHang => Ending.Passes,
            _ => Ending.Fails,
        };
        return new(ending, result.Problem());
    }

    /// <summary>An error in a specification lies in a generated file, and is mapped back to the program's.</summary>
    IEnumerable<Diagnostic> ErrorsIn(GeneratedProgram program) =>
        errors.Where(error => error.Location.GetMappedLineSpan().Path == PathOf(program));

    static string PathOf(GeneratedProgram program) => $"/{program.Namespace}.cs";
}
