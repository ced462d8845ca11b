using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Logic;
using RgCheck.Logic.Memory;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>A set of edits that fits the code as it is now, and the solution with them made.</summary>
sealed record BarrierPlan(ImmutableArray<BarrierEdit> Edits, Solution Solution)
{
    /// <summary>What a diagnostic asks for. The line only serves messages, so it must not tell two edits apart.</summary>
    public static ImmutableArray<BarrierEdit> EditsOf(Diagnostic diagnostic) =>
        diagnostic.Properties.TryGetValue(FixProperties.Barriers, out string? text) && text is not null
            ? [.. FixProperties.Read(text).Select(edit => edit with { Span = edit.Span with { Line = 0 } }).Distinct()]
            : [];

    /// <summary>Null if there is nothing to do, or an edit fits none of the projects.</summary>
    public static async Task<BarrierPlan?> CreateAsync(
        IReadOnlyList<Project> projects,
        IEnumerable<BarrierEdit> edits,
        CancellationToken cancellation
    )
    {
        var solution = projects[0].Solution;
        var made = ImmutableArray.CreateBuilder<BarrierEdit>();
        foreach (var group in edits.GroupBy(edit => edit.Span.File))
        {
            var documents = projects
                .Concat(projects.SelectMany(ReferencedBy))
                .SelectMany(project => project.Documents)
                .Where(document => (document.FilePath ?? document.Name) == group.Key)
                .ToList();
            if (documents.Count == 0)
                return null;

            // A project with several target frameworks has one document for each, and the one text must build in all.
            DocumentId[] copies = [documents[0].Id, .. documents[0].GetLinkedDocumentIds()];
            bool oneWay = await HaveOneWayBarriersAsync(
                    copies.Select(id => projects[0].Solution.GetProject(id.ProjectId)!),
                    cancellation
                )
                .ConfigureAwait(false);
            var available = group
                .Select(edit =>
                    !oneWay && edit.Kind is BarrierKind.ReadBarrier or BarrierKind.WriteBarrier
                        ? edit with
                        {
                            Kind = BarrierKind.FullFence,
                        }
                        : edit
                )
                .Distinct()
                .ToList();

            SourceText? text = null;
            foreach (var document in documents)
                text ??= await FileRewriter.RewriteAsync(document, available, cancellation).ConfigureAwait(false);
            if (text is null)
                return null;
            solution = solution.WithDocumentText(copies, text);
            made.AddRange(available);
        }
        return made.Count == 0 ? null : new(made.ToImmutable(), solution);
    }

    /// <summary>A scenario runs the code of these too, so its fix may belong there.</summary>
    static IEnumerable<Project> ReferencedBy(Project project) =>
        project
            .Solution.GetProjectDependencyGraph()
            .GetProjectsThatThisProjectTransitivelyDependsOn(project.Id)
            .Select(id => project.Solution.GetProject(id)!);

    static async Task<bool> HaveOneWayBarriersAsync(IEnumerable<Project> projects, CancellationToken cancellation)
    {
        var compilations = await Task.WhenAll(projects.Select(project => project.GetCompilationAsync(cancellation)))
            .ConfigureAwait(false);
        return compilations.All(compilation =>
            compilation?.GetTypeByMetadataName("System.Threading.Volatile")?.GetMembers("ReadBarrier") is [_, ..]
        );
    }
}
