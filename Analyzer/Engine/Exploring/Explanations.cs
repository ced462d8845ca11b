using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Tells whether a failed proof is a fault of the code, by exploring a generated client.</summary>
static class Explanations
{
    const int MostStates = 5_000,
        MostThreads = 3;

    /// <param name="unruled">The state that the proof could not rule out, for a report.</param>
    public static IEnumerable<Report> Add(
        List<Report> reports,
        Func<CheckedType?> program,
        Func<Report, string?> unruled,
        CancellationToken cancellation
    )
    {
        static bool IsOfSafety(Report report) => report.Finding.Rule is >= Rule.Precondition and < Rule.MissingBarrier;
        bool hangs = !reports.Exists(IsOfSafety) && reports.Exists(report => report.Finding.Rule >= Rule.WaitsForEver),
            isWeak = !hangs && !reports.Exists(IsOfSafety);
        List<Report> open = reports.FindAll(report =>
            isWeak ? report.Finding.Rule == Rule.MissingBarrier
            : hangs ? report.Finding.Rule >= Rule.WaitsForEver
            : IsOfSafety(report)
        );
        if (open.Count == 0 || program() is not { IsVerified: true } type)
            return reports;
        static Report Extend(Report report, string text) =>
            report with
            {
                Finding = report.Finding with { Message = $"{report.Finding.Message}. {text}" },
            };
        (Session session, Outcome outcome, string bounds) = Explore(
            type,
            isWeak ? type.Model : MemoryRules.Sequential,
            hangs,
            cancellation
        );
        if (outcome.Failure is not { } failure)
        {
            // Under a weak model most clauses are not checked, so finding nothing says nothing.
            return reports.Select(report =>
                isWeak || !open.Contains(report)
                    ? report
                    : Extend(
                        report,
                        $"No failing execution within these bounds ({bounds}); the {(hangs ? "specification" : "invariant")} may be too weak"
                            + (unruled(report) is { } state ? $". The proof cannot rule out {state}" : "")
                    )
            );
        }
        Report nearest = open.OrderByDescending(report => report.Finding.Rule == failure.Rule)
            .ThenByDescending(report => report.Finding.Clause == failure.Clause)
            .ThenByDescending(report => report.Finding.Span.Line == failure.Span.Line)
            .First();
        bool isSaid =
            failure.Clause is not null
            && (failure.Rule, failure.Clause) == (nearest.Finding.Rule, nearest.Finding.Clause)
            && outcome.Trace.Count > 0;
        ImmutableArray<Step> trace = Traces.Steps(session, outcome.Trace);
        string execution = isSaid ? StepSummary.Of(trace) : failure.Message + StepSummary.Clause(trace);
        return reports.Select(report =>
            !open.Contains(report) ? report
            : report == nearest ? Extend(report, "This execution fails: " + execution) with { Trace = trace }
            : Extend(report, $"The error on line {nearest.Finding.Span.Line} has a failing execution")
        );
    }

    public static (Session Session, Outcome Outcome, string Bounds) Explore(
        CheckedType type,
        MemoryRules model,
        bool seeksHang,
        CancellationToken cancellation
    )
    {
        List<string> bounds = [];
        for (int threads = Math.Min(2, type.Threads ?? 2); ; threads++)
        {
            var client = new Client(type, threads, seeksHang);
            var session = new Session(client, MostStates, reduces: model.IsWeak, cancellation);
            Outcome outcome = Run(session, model);
            bounds.Add(
                $"{threads} {(threads == 1 ? "thread" : "threads")}{(outcome.StoppedAt is { } steps ? $" for {steps} steps" : "")}"
            );
            if (outcome.Failure is not null || threads >= Math.Min(MostThreads, type.Threads ?? MostThreads))
                return (
                    session,
                    outcome,
                    $"{string.Join(", ", bounds)}, small arguments{(client.Dropped is { } reason ? $", and not past where {reason}" : "")}"
                );
        }
    }

    static Outcome Run(Session session, MemoryRules model)
    {
        try
        {
            return Search.Run(session, model);
        }
        catch (LimitException)
        {
            return new(0, null, []) { StoppedAt = session.Depth };
        }
    }
}
