using RgCheck.Logic;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// A compiler may move a store that both sides of a branch make above the load that decides the branch. So while a
/// thread waits at such a branch, both sides are tried out, and their common stores may take effect at once, as may the
/// loads that those need. No store moves above a loop.
/// </summary>
static class Hoisting
{
    const int MostTrials = 2000;

    public static void Hoist(this Machine machine, Trials? outer)
    {
        (Op branch, Trials trials) = (machine.Frame.Op, outer ?? new());
        if (!trials.Open.Add(branch))
            return;
        List<Entry> one = machine.Accesses(branch.Otherwise, trials),
            other = one.Exists(access => access.Kind == AccessKind.Write) ? machine.Accesses(branch.Then, trials) : [];
        trials.Open.Remove(branch);
        List<Entry> common = one.FindAll(a =>
            other.Exists(b =>
                a.Cell == b.Cell
                && a.Kind == b.Kind
                && (a.Value.IsDeferred ? b.Value.IsDeferred : a.Value.SameAs(b.Value))
            )
        );
        machine.Thread.Pending.AddRange(
            common
                .Where(access =>
                    access.Kind == AccessKind.Read
                        ? common.Exists(store => store.Value.WaitsFor(access.Result))
                        : !access.Value.IsDeferred
                )
                .Select(access => access with { IsHoisted = true })
        );
    }

    /// <summary>The accesses that nothing holds back, if the thread went on from the operation.</summary>
    static List<Entry> Accesses(this Machine machine, int start, Trials trials)
    {
        if (++trials.Count > MostTrials)
            throw new FailureException(Rule.Undecided, "too many branches here depend on plain reads that race");
        var trial = new Machine(machine.Session, machine.Model, machine.State);
        trial.Select(machine.Me);
        trial.Frame.Next = start;
        try
        {
            trial.Run(trials);
        }
        catch (Exception stopped) when (stopped is FailureException { Rule: not Rule.Undecided } or AbandonedException)
        {
            // No execution may take this side, so it is no failure. What it did before it stopped can still move.
        }
        List<Entry> pending = trial.Thread.Pending;
        bool Exists(int number) => Objects.IsPermanent(number) || !machine.Peek(Objects.Presence(number)).IsNull;
        return
        [
            .. pending.Where(
                (entry, at) =>
                    entry is { IsReal: true, Fence: null, Kind: not AccessKind.Update, Strength: <= Strength.Relaxed }
                    && !machine.Thread.Pending.Contains(entry)
                    && Order.Forwarding(pending, at) is null
                    && !machine.Model.IsHeldBack(pending, at)
                    && entry.Value.Reaches().Append(Objects.OwnerOf(entry.Cell)).All(Exists)
            ),
        ];
    }
}

/// <summary>The branches that are being tried out.</summary>
sealed class Trials
{
    public HashSet<Op> Open { get; } = [];

    public int Count { get; set; }
}
