using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using RgCheck.CodeFixes.Barriers;
using RgCheck.Logic;
using RgCheck.Logic.Memory;

namespace RgCheck.CodeFixes;

/// <summary>Adds the barriers that a diagnostic lists in <see cref="FixProperties.Barriers"/>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(BarrierCodeFix)), Shared]
public sealed class BarrierCodeFix : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
    [Rule.MissingBarrier.Id(), Rule.FenceRequirement.Id(), Rule.PlainSpin.Id()];

    public override FixAllProvider GetFixAllProvider() =>
        new UnionFixAllProvider("Add all missing barriers", FixAllAsync);

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var alike in context.Diagnostics.GroupBy(Request))
        {
            var edits = BarrierPlan.EditsOf(alike.First());
            if (
                await BarrierPlan
                    .CreateAsync([context.Document.Project], edits, context.CancellationToken)
                    .ConfigureAwait(false) is
                { } plan
            )
                context.RegisterCodeFix(
                    CodeAction.Create(
                        BarrierTitle.For(plan.Edits),
                        _ => Task.FromResult(plan.Solution),
                        nameof(BarrierCodeFix)
                    ),
                    alike
                );
        }
    }

    /// <summary>Null if none of the diagnostics can be fixed.</summary>
    public static async Task<Solution?> FixAllAsync(
        IReadOnlyList<(Project Project, Diagnostic Diagnostic)> diagnostics,
        CancellationToken cancellation
    )
    {
        var requests = diagnostics
            .GroupBy(found => (found.Project, Request(found.Diagnostic)))
            .Select(alike => BarrierPlan.EditsOf(alike.First().Diagnostic))
            .ToList();
        List<Project> projects = [.. diagnostics.Select(found => found.Project).Distinct()];
        if (
            await BarrierPlan
                .CreateAsync(projects, requests.SelectMany(edits => edits), cancellation)
                .ConfigureAwait(false) is
            { } whole
        )
            return whole.Solution;

        // One stale diagnostic must not hold back the others.
        List<BarrierEdit> accepted = [];
        Solution? solution = null;
        foreach (var edits in requests)
        {
            if (
                await BarrierPlan.CreateAsync(projects, [.. accepted, .. edits], cancellation).ConfigureAwait(false)
                is not { } plan
            )
                continue;
            accepted.AddRange(edits);
            solution = plan.Solution;
        }
        return solution;
    }

    static string? Request(Diagnostic diagnostic) => diagnostic.Properties.GetValueOrDefault(FixProperties.Barriers);
}
