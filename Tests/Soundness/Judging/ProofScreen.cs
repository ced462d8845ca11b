using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.Engine;
using RgCheck.Engine.Proving;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.SourceGenerator;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Soundness.Judging;

/// <summary>
/// Whether a type gets RG0007, from the conditions that the generator wrote. A build spends most of a failed proof on
/// explaining it and on searching for barriers. This does neither.
/// </summary>
static class ProofScreen
{
    /// <summary>Generated programs have many conditions in common, so they share the solver's answers.</summary>
    static readonly ProverSettings Settings = TestSolver.Prover;

    /// <summary>The first reason why the type is not proved; null if it is.</summary>
    /// <param name="generated">A compilation that the generator has run on.</param>
    public static string? Refusal(Compilation generated, INamedTypeSymbol type)
    {
        if (new SourceFiles(generated).Find(GeneratedNames.Conditions(type)) is not { } conditions)
            return "it has no conditions";

        return Threads.Run(() => Refusal(PlanReader.Read(conditions.ToString())));
    }

    static string? Refusal(ProofPlan plan)
    {
        if (plan.Findings.FirstOrDefault(finding => finding.Rule != Rule.Assumed) is { } finding)
            return $"{finding.Rule}: {finding.Message}";

        using (var decider = new Decider(Settings, plan.Threads, CancellationToken.None))
        {
            Verdict verdict = new Prover(plan, decider).Decide();
            if (!verdict.Holds)
                return verdict.Failed?.Failure is { } failure
                    ? $"{failure.Rule}: {failure.Message}"
                    : "an order is missing";
        }

        ImmutableArray<Report> reports = Verifier.Verify(plan, Settings, CancellationToken.None);
        bool isProved = reports.Any(report => report.Finding.Rule == Rule.Proved);
        return isProved
            ? null
            : reports.Select(report => report.Finding.Message).FirstOrDefault("it is not [Verified]");
    }
}
