using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// The runtime gives each live thread a positive id of its own, so ids are some one-to-one function of threads. A new
/// thread that takes over a dead one's id counts as that thread.
/// That holds only while <c>Me</c> stands for one of the runtime's threads. If a precondition leaves it to the callers which
/// id they use, one thread may pass its id on to another, and the managed id is fixed only within a call.
/// </summary>
static class ThreadIdRule
{
    static readonly Term Ids = Term.Variable("managed id", Sort.Within(new(1, int.MaxValue)).Array());
    static readonly Term Threads = Term.Variable("thread of id", Sort.Unbounded.Array());

    public static Term Of(Walk walk, Origin origin)
    {
        Knowledge knowledge = walk.Plan.Knowledge;
        knowledge.Learn(Fact.ThreadIdsAreUsed, knowledge);
        if (!knowledge.Knows(Fact.CallersChooseThreadIds, knowledge))
            return Formula.Select(Ids, walk.World.Thread);

        if (walk.Depth > 0)
            throw RefusedException.Unsupported(
                $"a specification cannot use '{origin.Text}' here: callers choose their ids, and may pass one from thread to thread"
            );

        // The facts of a constructor last for ever, so each has a variable of its own.
        string caller = walk.Constructs ? walk.World.Thread.Name : "the caller";
        return Term.Variable($"managed id of {caller}", Ids.Sort.Element());
    }

    /// <summary>Callers choose their ids if a precondition compares <c>Me</c> with what is no state, such as an argument.</summary>
    public static void NotePrecondition(Walk walk, Method method, Term required)
    {
        Knowledge knowledge = walk.Plan.Knowledge;
        if (method.IsPrivate || !knowledge.Knows(Fact.ThreadIdsAreUsed, knowledge))
            return;

        HashSet<Term> state = [Ids, .. walk.Path.Shared.SelectMany(term => term.Variables())];
        bool ChoosesId(Term comparison) =>
            comparison.Variables().Contains(walk.World.Thread) && !state.Overlaps(comparison.Variables());
        if (TermGraph.PostOrder([required]).Where(part => part.Op is Op.Equal or Op.AtMost).Any(ChoosesId))
            knowledge.Learn(Fact.CallersChooseThreadIds, knowledge);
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
