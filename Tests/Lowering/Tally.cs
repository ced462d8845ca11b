using Microsoft.CodeAnalysis;
using RgCheck.Tests.Lowering.Modelled;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering;

/// <summary>Counts what a series of comparisons has found.</summary>
sealed class Tally
{
    readonly Dictionary<string, int> reasons = [];
    readonly Dictionary<Ending, int> endings = [];

    public List<string> Differences { get; } = [];

    /// <summary>The methods of which at least one run agrees to its end, and none differs.</summary>
    public int Agreeing { get; private set; }

    public int Methods { get; private set; }

    /// <summary>The runs that agree to their end, on IL and on the real runtime.</summary>
    public int Traces => endings.Values.Sum();

    public int RealRuns { get; private set; }

    public int Steps { get; private set; }

    /// <summary>Whether every run agrees, in whole or in part, and none is refused.</summary>
    public bool Add(IMethodSymbol method, IReadOnlyList<Finding> findings)
    {
        Methods += findings.Count > 0 ? 1 : 0;
        if (findings.FirstOrDefault(finding => finding.Verdict == Verdict.Differs) is { } difference)
        {
            Differences.Add(
                $"{method}:\n{method.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax()}\n{difference}"
            );
            return false;
        }

        foreach (Finding finding in findings)
            Count(finding);
        bool agrees = findings.Any(finding => finding.Verdict == Verdict.Agrees);
        Agreeing += agrees ? 1 : 0;
        return agrees && findings.All(finding => finding.Verdict != Verdict.Refuses);
    }

    public void AssertNoDifferences() =>
        Assert.True(
            Differences.Count == 0,
            $"{this}\n\n{string.Join("\n\n", Differences.OrderBy(text => text.Length).Take(5))}"
        );

    public override string ToString() =>
        string.Join(
            "\n",
            [
                $"{Methods} methods: {Agreeing} agree, {Differences.Count} differ.",
                $"{Traces} traces of {Steps} steps agree ({string.Join(", ", endings.OrderBy(each => each.Key))}), and {RealRuns} real runs.",
                "Runs that were not followed to their end:",
                .. reasons.OrderByDescending(each => each.Value).Select(each => $"{each.Value, 7} {each.Key}"),
            ]
        );

    void Count(Finding finding)
    {
        if (finding.Verdict != Verdict.Agrees)
        {
            // What follows quotes the code, or the arguments.
            string reason = $"{finding.Verdict}: {finding.Reason.Split(": '")[0].Split(';')[0]}";
            reasons[reason] = reasons.GetValueOrDefault(reason) + 1;
        }
        else if (finding.Trace is { } trace)
        {
            endings[trace.Ending] = endings.GetValueOrDefault(trace.Ending) + 1;
            Steps += trace.Steps.Length;
        }
        else
            RealRuns++;
    }
}
