using RgCheck.Logic;
using RgCheck.Logic.Exploration;

namespace RgCheck.Engine.Scenarios;

/// <summary>
/// The rows of an execution, as a user would tell it. What a thread does inside one call of a library is one step,
/// unless another thread comes between.
/// </summary>
static class TraceSteps
{
    public static ImmutableArray<Step> Of(ImmutableArray<TraceEvent> trace, Narrator narrator)
    {
        List<List<TraceEvent>> rows = Fold(trace, narrator.Places);
        var actions = new StepActions(narrator);
        var steps = ImmutableArray.CreateBuilder<Step>(rows.Count);
        foreach (List<TraceEvent> row in rows)
        {
            TraceEvent first = row[0];
            TraceAccess? overtaken = OvertakenBy(row);
            var step = new Step(
                narrator.Places.SpanOf(first.Access.Place) ?? narrator.Places.Scenario.Span,
                first.Thread,
                actions.Describe(row),
                overtaken is null ? "" : narrator.NameAndPlace(overtaken),
                overtaken is null ? null : RowOf(overtaken, rows, steps.Count),
                first.Repeats
            );
            steps.Add(step with { Where = narrator.Where(first.Access.Place) });
        }
        return steps.MoveToImmutable();
    }

    /// <summary>The rows of the failure itself: one, or for a hang one for each thread that waits.</summary>
    public static IEnumerable<Step> Ending(ExecutionFailure failure, Narrator narrator)
    {
        foreach (FailurePart part in failure.Parts)
        {
            if (part is not { Thread: { } thread, Place: { } place })
                continue;

            string action = narrator.Fill(Predicate(failure.Rule, thread, part.Text), place, failure.Related);
            SourceSpan span = narrator.Places.SpanOf(place) ?? narrator.Places.Scenario.Span;
            yield return new Step(span, thread, action, Ahead: "", Overtakes: null, Repeats: false)
            {
                Where = narrator.Where(place),
                IsFailure = true,
            };
        }
    }

    /// <summary>A row already says which thread and which line, so its text leaves those out.</summary>
    static string Predicate(Rule rule, string thread, string text)
    {
        string placeless = text.Replace($" ({FailurePart.Line})", "");
        if (placeless.StartsWith(thread + " ", StringComparison.Ordinal))
            return placeless.Substring(thread.Length + 1);
        return rule == Rule.WaitsForEver ? placeless : $"stops: {placeless}";
    }

    static List<List<TraceEvent>> Fold(ImmutableArray<TraceEvent> trace, Places places)
    {
        List<List<TraceEvent>> rows = [];
        foreach (TraceEvent next in trace)
        {
            if (rows.Count > 0 && AreInOneCall(rows[^1][^1], next, places))
                rows[^1].Add(next);
            else
                rows.Add([next]);
        }
        return rows;
    }

    static bool AreInOneCall(TraceEvent earlier, TraceEvent later, Places places)
    {
        if (earlier.Thread != later.Thread || earlier.Repeats != later.Repeats)
            return false;
        if (!Places.IsInLibrary(earlier.Access.Place) || !Places.IsInLibrary(later.Access.Place))
            return false;

        // A thread that a library has started may have none of the user's code on its stack.
        CodeSite call = earlier.Access.Place.Blamed;
        CodeSite next = later.Access.Place.Blamed;
        if (call.Owner != CodeOwner.User)
            return next.Owner != CodeOwner.User;
        if (call.Id == next.Id)
            return true;

        // The compiler makes several calls of one await. Those that take and release a lock stay apart.
        bool movesLock = IsOfLock(earlier) || IsOfLock(later);
        SourceSpan? source = places.SpanOf(earlier.Access.Place);
        return !movesLock && source is not null && source == places.SpanOf(later.Access.Place);
    }

    static bool IsOfLock(TraceEvent step) => step.Action is TraceAction.TakesLock or TraceAction.ReleasesLock;

    /// <summary>Of the accesses that the row overtakes, the user's own says most.</summary>
    static TraceAccess? OvertakenBy(List<TraceEvent> row) =>
        row.Select(each => each.Overtaken)
            .OfType<TraceAccess>()
            .OrderBy(access => Places.IsInLibrary(access.Place))
            .FirstOrDefault();

    static int? RowOf(TraceAccess access, List<List<TraceEvent>> rows, int from)
    {
        int row = rows.FindIndex(from, events => events.Exists(each => each.Access.Number == access.Number));
        return row < 0 ? null : row;
    }
}
