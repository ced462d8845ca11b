using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Scenarios;

/// <summary>Says what a thread does in each row of one execution. It must be given the rows in order.</summary>
sealed class StepActions(Narrator narrator)
{
    /// <summary>The locks that are held. The end of a <c>lock</c> statement has no text, so it gets its name from here.</summary>
    readonly List<(string Thread, string Variable, string Name)> held = [];

    public string Describe(List<TraceEvent> row)
    {
        TraceEvent first = row[0];
        string code = narrator.Code(first.Access.Place);
        TraceEvent[] takes = [.. row.Where(each => each.Action == TraceAction.TakesLock)];
        TraceEvent[] releases = [.. row.Where(each => each.Action == TraceAction.ReleasesLock)];
        string[] started =
        [
            .. row.Where(each => each.Action == TraceAction.Starts).Select(each => each.Read ?? "a thread"),
        ];

        if (started.Length > 0)
            return $"starts {string.Join(" and ", started)} in '{code}'";
        if (row.Exists(each => each.Action == TraceAction.Wakes))
            return $"wakes in '{code}'";
        if (takes.Length > releases.Length)
            return Take(takes[^1], code);
        if (releases.Length > takes.Length)
            return Release(releases[^1], code);
        if (row.Exists(each => each.Action == TraceAction.Awaits))
            return $"is suspended at '{code}'";
        return first.Access.Place switch
        {
            { Blamed.Owner: CodeOwner.Runtime } => "runs code of the runtime",
            { Blamed: { Owner: CodeOwner.Package } site } => $"runs code of {site.Assembly}",
            var place when Places.IsInLibrary(place) => $"is in '{code}'",
            _ => Access(first),
        };
    }

    string Take(TraceEvent take, string code)
    {
        if (narrator.Places.SourceOf(take.Access.Place)?.Lock is not { } name)
            return $"takes a lock in '{code}'";

        held.Add((take.Thread, take.Access.Variable, name));
        return $"takes the lock '{name}'";
    }

    string Release(TraceEvent release, string code)
    {
        string? name = narrator.Places.SourceOf(release.Access.Place)?.Lock;
        int taken = held.FindLastIndex(each =>
            each.Thread == release.Thread
            && each.Variable == release.Access.Variable
            && (name ?? each.Name) == each.Name
        );
        if (taken >= 0)
        {
            name = held[taken].Name;
            held.RemoveAt(taken);
        }
        return name is null ? $"releases a lock in '{code}'" : $"releases the lock '{name}'";
    }

    string Access(TraceEvent step)
    {
        string variable = narrator.Variable(step.Access);
        return (step.Access.Kind, step.Written) switch
        {
            (AccessKind.Write, { } written) => $"writes {written} to '{variable}'",
            (AccessKind.Update, { } written) => $"changes '{variable}' from {step.Read} to {written}",
            _ => $"reads {step.Read} from '{variable}'",
        };
    }
}
