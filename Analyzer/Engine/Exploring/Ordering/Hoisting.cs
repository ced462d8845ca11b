using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// A compiler may move a store that both sides of a branch make above the load that decides the branch. So while a
/// thread waits at such a branch, both sides are tried out, and their common stores may take effect at once.
/// </summary>
static class Hoisting
{
    const int DeepestBranch = 2;

    public static void Hoist(this Machine machine, int depth)
    {
        Op branch = machine.Frame.Op;
        if (depth >= DeepestBranch || machine.Stores(branch.Otherwise, depth) is not [_, ..] one)
            return;
        List<Entry> other = machine.Stores(branch.Then, depth);
        machine.Thread.Pending.AddRange(one.Where(a => other.Exists(b => a.Cell == b.Cell && a.Value.SameAs(b.Value))).Select(store => store with { IsHoisted = true }));
    }

    /// <summary>The plain stores that could take effect first, if the thread went on from the operation.</summary>
    static List<Entry> Stores(this Machine machine, int start, int depth)
    {
        var trial = new Machine(machine.Session, machine.Setup, machine.State);
        trial.Select(machine.Me);
        trial.Frame.Next = start;
        try
        {
            trial.Run(depth + 1);
        }
        catch (FailureException)
        {
            return [];
        }
        List<Entry> pending = trial.Thread.Pending;
        bool Exists(int number) => Objects.IsPermanent(number) || !machine.Peek(Objects.Presence(number)).IsNull;
        return [.. pending.Where((entry, at) => entry is { Kind: AccessKind.Write, Strength: < Strength.Relaxed, Group: null } && !machine.Thread.Pending.Contains(entry)
            && machine.Model.IsEnabled(pending, at) && entry.Value.Reaches().Append(Objects.OwnerOf(entry.Cell)).All(Exists))];
    }
}
