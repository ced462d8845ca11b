using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A <c>[Teardown]</c> method runs alone, after every other call, as a constructor does before them. It starts from the
/// invariants and its precondition, has the instance's state to itself, and need keep no invariant.
/// </summary>
static class TeardownRule
{
    public static Walk Start(PlanBuilder plan, World statics, World instance, Method method)
    {
        var shared = new Walk(plan, instance, method.Procedure);
        StepRule.Forget(shared);
        PathState path = instance.Layout.Keys.Where(root => !statics.Layout.ContainsKey(root)).Aggregate(shared.Path, (rest, root) => rest.Set(root, instance.Content(root, rest.Shared)));
        return new(plan, statics, method.Procedure) { Constructs = true, Path = path };
    }
}
