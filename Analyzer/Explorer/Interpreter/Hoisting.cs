using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// A compiler may move a store that both sides of a branch make above the load that decides the branch. So while a thread
/// waits at such a branch, both sides are tried out, and their common stores may take effect at once, as may the loads
/// that those need. No store moves above a loop.
/// </summary>
static class Hoisting
{
    const int MostTrials = 2000;

    public static void Hoist(Machine machine)
    {
        if (machine.Setup.Model.TakesCodeAsWritten || machine.View.IsAlone)
            return;

        Op branch = machine.Frame.Op;
        Trials trials = machine.Trials ?? new();
        List<PendingAccess> one = FreeAccesses(machine, branch.Otherwise!, trials);
        if (!one.Exists(access => access.Kind == AccessKind.Write))
            return;

        List<PendingAccess> other = FreeAccesses(machine, branch.Then!, trials);
        List<PendingAccess> common = one.FindAll(access => other.Exists(each => AreAlike(access, each)));
        Offer(machine, common);
    }

    /// <summary>
    /// For an op that cannot fail, but that the explorer can run only on a known operand. Nothing makes later stores wait
    /// for such an op, so the code after it is tried out with a result that is as unknown as the operand.
    /// </summary>
    public static void HoistPast(Machine machine, Value deferred)
    {
        if (!machine.Setup.Model.IsWeak || machine.View.IsAlone)
            return;

        Machine trial = NewTrial(machine, machine.Trials ?? new());
        trial.Frame.Slots[trial.Frame.Op.Target] = deferred;
        trial.Frame.Next++;
        Offer(machine, RunTrial(machine, trial));
    }

    static void Offer(Machine machine, List<PendingAccess> free)
    {
        foreach (PendingAccess access in free.Where(access => CanMove(access, free)))
        {
            machine.Issuer.Publish(access.Value);
            machine.View.Pending.Add(access with { IsHoisted = true, Ticket = 0, Group = 0 });
        }
    }

    static bool AreAlike(PendingAccess first, PendingAccess second) =>
        first.Location == second.Location
        && first.Kind == second.Kind
        && (first.Value.IsDeferred ? second.Value.IsDeferred : first.Value.SameAs(second.Value));

    static bool CanMove(PendingAccess access, List<PendingAccess> common) =>
        access.Kind == AccessKind.Write
            ? !access.Value.IsDeferred
            : common.Exists(store => store.Value.WaitsFor(access.Ticket));

    /// <summary>The accesses that nothing would hold back, if the thread went to that side.</summary>
    static List<PendingAccess> FreeAccesses(Machine machine, Label side, Trials trials)
    {
        if (side.Offset <= machine.Frame.Op.Site.Offset)
            return [];

        Machine trial = NewTrial(machine, trials);
        trial.Frame.Next = side.Position;
        return RunTrial(machine, trial);
    }

    static Machine NewTrial(Machine machine, Trials trials)
    {
        trials.Count++;
        if (
            trials.Count > MostTrials
            || !System.Runtime.CompilerServices.RuntimeHelpers.TryEnsureSufficientExecutionStack()
        )
            throw new FailureException(
                Rule.Undecided,
                $"too many branches after '{FailurePart.Code}' depend on plain reads that race"
            );

        ThreadSnapshot now = machine.Snapshot([.. machine.Stack.Frames]);
        return new(machine.World, machine.Setup, new(machine.View.Memory), now) { Trials = trials };
    }

    static List<PendingAccess> RunTrial(Machine machine, Machine trial)
    {
        try
        {
            new OpLoop(trial).Run();
        }
        catch (Exception stopped)
            when (stopped is UnsupportedException or FailureException { Rule: not Rule.Undecided })
        {
            // Perhaps no execution takes this side, so it is no failure. What it did before it stopped can still move.
        }

        machine.Operations += trial.Operations;
        machine.View.Effects.RaceChecks.AddRange(trial.View.Effects.RaceChecks);
        return [.. trial.View.Pending.Where((access, position) => IsFree(machine, trial, position))];
    }

    static bool IsFree(Machine machine, Machine trial, int position)
    {
        ReadOnlySpan<PendingAccess> pending = trial.View.PendingSpan;
        PendingAccess access = pending[position];
        if (access is not { IsReal: true, IsAccess: true, Kind: not AccessKind.Update, Strength: <= Strength.Relaxed })
            return false;

        bool isOld = machine.View.Pending.Exists(old => old.Origin == access.Origin);
        if (
            isOld
            || ProgramOrder.StoreBefore(pending, position) is not null
            || ProgramOrder.IsHeldBack(machine.Setup.Model, pending, position)
        )
            return false;

        // A store that moved above the branch cannot publish what the side itself makes or sets up.
        bool publishesNews = access.Value.Object is { } published && trial.View.Memory.HasWrittenTo(published);
        return !publishesNews
            && machine.View.Memory.Exists(access.Location.Name)
            && !machine.View.Private.Contains(access.Location.Name);
    }
}

/// <summary>How many sides have been tried out for one branch, with the branches inside them.</summary>
sealed class Trials
{
    public int Count { get; set; }
}
