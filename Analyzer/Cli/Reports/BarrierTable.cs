using Microsoft.CodeAnalysis.Operations;
using RgCheck.Cli.Loading;
using RgCheck.Diagnostics;
using RgCheck.Engine;
using RgCheck.Engine.Barriers;
using RgCheck.Engine.Solving;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.SourceGenerator;

namespace RgCheck.Cli.Reports;

/// <summary>The barriers of one verified type, written or missing, under each weak model.</summary>
/// <param name="Needs">For each model; null where no barriers make the proof hold.</param>
sealed record BarrierTable(string Type, Dictionary<MemoryModel, (Location Place, Need Need)[]?> Needs)
{
    public static readonly MemoryModel[] Models = [MemoryModel.X86Tso, MemoryModel.Arm64, MemoryModel.DotNet];

    public static async Task<List<BarrierTable>> ForAsync(
        IEnumerable<Project> projects,
        Progress progress,
        CancellationToken cancellation
    )
    {
        Dictionary<string, BarrierTable> tables = [];
        foreach (
            (Project written, MemoryModel model) in projects
                .DistinctBy(project => project.FilePath ?? project.Name)
                .SelectMany(project => Models.Select(model => (project, model)))
        )
        {
            Project project = Checkers
                .Configure(
                    written.Solution,
                    new Dictionary<string, string> { ["RgCheckForceModel"] = $"{model}" },
                    level: 2000
                )
                .GetProject(written.Id)!;
            Compilation compilation = (await project.GetCompilationAsync(cancellation))!;
            var files = new SourceFiles(compilation);
            foreach (
                INamedTypeSymbol type in compilation
                    .GetSymbolsWithName(_ => true, SymbolFilter.Type, cancellation)
                    .OfType<INamedTypeSymbol>()
                    .Where(type => Annotations.Has(type, Annotations.Verified))
            )
            {
                if (files.Find(GeneratedNames.Conditions(type)) is not { } conditions)
                    continue;
                progress.Begin($"finding the barriers that {type.Name} needs under {model}");
                string name = type.ToDisplayString();
                tables.TryAdd(name, new(name, []));
                Options options = Options.For(project.AnalyzerOptions.AnalyzerConfigOptionsProvider, type);
                tables[name].Needs[model] = Find(() =>
                    BarrierNeeds.Of(
                        PlanReader.Read(conditions.ToString()),
                        options.Prover(),
                        span => IsChosen(compilation, files.Locate(span)),
                        cancellation
                    )
                )
                    ?.Select(need => (files.Locate(need.Span) ?? type.Locations[0], need))
                    .ToArray();
            }
        }
        return
        [
            .. tables
                .Values.Where(table => table.Needs.Values.Any(needs => needs is [_, ..]))
                .OrderBy(table => table.Type, StringComparer.Ordinal),
        ];
    }

    static ImmutableArray<Need>? Find(Func<ImmutableArray<Need>?> search)
    {
        try
        {
            return Threads.Run(search);
        }
        catch (Exception undecided) when (undecided is SolverException or LimitException)
        {
            // The check itself reports these.
            return null;
        }
    }

    static bool IsChosen(Compilation compilation, Location? place) =>
        place?.SourceTree is { } tree
        && compilation
            .GetSemanticModel(tree)
            .GetOperation(tree.GetRoot().FindNode(place.SourceSpan, getInnermostNodeForTie: true))
            is IInvocationOperation { TargetMethod.ContainingType.Name: nameof(Volatile) or nameof(Atomic) }
                or IFieldReferenceOperation { Field.IsVolatile: true };
}
