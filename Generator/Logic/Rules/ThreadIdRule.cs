using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// The runtime gives each live thread a positive id of its own, so ids are some one-to-one function of threads. A new
/// thread that takes over a dead one's id counts as that thread.
/// </summary>
static class ThreadIdRule
{
    static readonly Term Ids = Term.Variable("managed id", Sort.Within(new(1, int.MaxValue)).Array());
    static readonly Term Threads = Term.Variable("thread of id", Sort.Unbounded.Array());

    public static Term Of(Walk walk)
    {
        walk.Plan.Knowledge.Learn(Fact.ThreadIdsAreUsed, walk.Plan.Knowledge);
        return Formula.Select(Ids, walk.World.Thread);
    }

    public static Term Background(PlanBuilder plan)
    {
        Term thread = Term.Variable("thread@bound", plan.Me.Sort);
        return plan.Knowledge.Knows(Fact.ThreadIdsAreUsed, plan.Knowledge)
            ? FiniteQuantifier.ForAll(
                thread,
                Formula.Equal(Formula.Select(Threads, Formula.Select(Ids, thread)), thread)
            )
            : Formula.True;
    }
}
