using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A <c>[Teardown]</c> method runs alone, after every other call, as a constructor does before them. It starts from the
/// invariants and its precondition, has the instance's state to itself, and need keep no invariant.
/// Every lock is then free, unless the postcondition of an entry lets a caller keep one.
/// </summary>
static class TeardownRule
{
    public static Walk Start(PlanBuilder plan, World statics, World instance, Method method)
    {
        var shared = new Walk(plan, instance, method.Procedure);
        StepRule.Forget(shared);
        if (!plan.Type.Methods.Any(other => other.IsEntry && KeepsALock(plan, instance, other)))
        {
            shared.Assume(
                Formula.And(
                    instance
                        .Layout.Keys.OfType<BookRoot>()
                        .Where(root => root.Book == Book.Holders && !statics.Layout.ContainsKey(root))
                        .OrderBy(root => root.Name, StringComparer.Ordinal)
                        .Select(holders =>
                            Formula.ForAll(
                                Literals.Address,
                                Formula.Equal(
                                    Formula.Select(shared.Read(holders).AsTerm(), Literals.Address),
                                    Arithmetic.Zero
                                )
                            )
                        )
                )
            );
        }

        PathState path = instance
            .Layout.Keys.Where(root => !statics.Layout.ContainsKey(root))
            .Aggregate(shared.Path, (rest, root) => rest.Set(root, instance.Content(root, rest.Shared)));
        return new(plan, statics, method.Procedure) { Constructs = true, Path = LayerRule.AllInUse(plan, path) };
    }

    static bool KeepsALock(PlanBuilder plan, World instance, Method method)
    {
        var walk = new Walk(plan, instance, method.Procedure) { IsStatic = method.IsStatic };
        StepRule.Forget(walk);
        return !method.Ensures.IsEmpty && new HeldLocksRule(walk, method, ContractRule.Admit(walk, method)).NamesAny;
    }
}
