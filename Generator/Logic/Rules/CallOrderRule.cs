using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Accesses stay in flight from one call into the next, so any entry may follow any other in one thread, unless a
/// lemma here shows that the contracts forbid it. Where instances share statics, calls on other instances count too,
/// and nothing is ruled out.
/// </summary>
static class CallOrderRule
{
    /// <summary>The order of calls is of no interest if no access needs any order.</summary>
    public static void DropIfNeedless(PlanBuilder plan)
    {
        if (
            plan.Type.Requirements.IsEmpty
            && plan.Routines.Values.All(routine =>
                routine.Requirements.IsEmpty
                && routine.Events.All(each => each is not Access { Sharing: Sharing.Racy or Sharing.Owned })
            )
        )
            plan.Lemmas.RemoveAll(lemma => Literals.IsAboutCalls(lemma.Literal));
    }

    public static void Guess(PlanBuilder plan, World world, Method first, IReadOnlyList<PathState> exits)
    {
        if (!plan.Type.Model.IsWeak || plan.MixesInstances || !first.IsEntry || first.IsTeardown)
            return;
        int from = plan.Methods.IndexOf(first);
        PathState exit = PathState.Join(exits);
        for (int to = 0; to < plan.Type.Methods.Length; to++)
        {
            Method second = plan.Methods[to];
            if (!second.IsEntry || second.IsTeardown || second.Requires.IsEmpty || second.IsStatic != first.IsStatic)
                continue;
            var walk = new Walk(plan, world, second.Procedure) { Path = exit, IsStatic = second.IsStatic };
            if (!exit.IsDead)
            {
                StepRule.Interfere(walk);
                ContractRule.Admit(walk, second);
            }
            plan.Guess(Literals.NeverFollows(from, to), walk.Path.Given, Formula.False);
            if (to <= from || first.Requires.IsEmpty)
                continue;
            walk = new(plan, world, second.Procedure) { IsStatic = second.IsStatic };
            foreach (Method method in new[] { first, second })
            {
                StepRule.Forget(walk);
                ContractRule.Admit(walk, method);
            }
            plan.Guess(Literals.NeverBoth(from, to), walk.Path.Given, Formula.False);
        }
    }
}
