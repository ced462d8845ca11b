using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Ghost code changes only ghost state, a specification changes nothing, and real code neither reads nor writes ghost
/// state. So the program that runs, which has none of the ghost code, behaves as the one that was proved.
/// </summary>
static class GhostRule
{
    public static bool IsGhost(Location location) =>
        location.Root
            is FieldRoot { Field.IsGhost: true }
                or ArrayRoot { IsGhost: true }
                or LocalRoot { Local.Kind: LocalKind.Ghost }
        || location.Path?.Fields().Any(field => field.IsGhost) == true;

    public static void CheckWrite(Walk walk, Use use)
    {
        Mode mode = walk.ModeOf(use.Origin) & ~Mode.Compiled;
        Root root = use.Location.Root;
        if (mode == Mode.Real)
        {
            if (IsGhost(use.Location))
                throw RefusedException.Invalid(
                    $"'{use.Origin.Text}' is ghost state, so it can be changed only inside Ghost(…)"
                );
        }
        else if (!IsScratch(walk, root) && !(mode == Mode.Ghost && IsGhost(use.Location)))
        {
            throw RefusedException.Invalid(
                mode == Mode.Ghost
                    ? $"ghost code may not change '{use.Origin.Text}', which is real state"
                    : $"a specification may not change '{use.Origin.Text}'"
            );
        }
    }

    /// <summary>
    /// An interface or another assembly lets real code run the getter of a ghost property. It is held to the rules for a
    /// specification, so it changes nothing, and it hands out no more than a method may.
    /// </summary>
    public static void CheckGetter(PlanBuilder plan, World world, Method getter)
    {
        var walk = new Walk(plan, WithAnyGhostState(plan, world), getter.Procedure) { IsStatic = getter.IsStatic };
        StepRule.Forget(walk);
        Value? result = walk.ComputeUnlessThrown(getter.Procedure, ContractRule.Admit(walk, getter));

        SourceSpan span = getter.Procedure.Span;
        TrackedReferences.CheckResult(walk, getter, new(walk.Path, result, new(span, "", span, Mode.Real)));
    }

    /// <summary>Real code finds the ghost state as no ghost code has set it, so what the proof knows of it rules out no branch.</summary>
    static World WithAnyGhostState(PlanBuilder plan, World world)
    {
        ImmutableDictionary<Root, Value> layout = world.Layout;
        foreach (Field field in plan.Type.Fields.Where(field => field is { IsGhost: true, IsReadOnly: true }))
        {
            var root = new FieldRoot(field);
            if (layout.TryGetValue(root, out Value? content) && content.Leaves().All(leaf => leaf is Scalar))
                layout = layout.SetItem(root, plan.Fresh(field.Name, field.Type));
        }

        return world with
        {
            Layout = layout,
        };
    }

    // What the ghost code made for itself, and nothing outlives it.
    static bool IsScratch(Walk walk, Root root) =>
        root is LocalRoot { Local: var local }
        && (
            local.Kind == LocalKind.Ghost
            || walk.Frame.Stack().Any(frame => frame.Mode != Mode.Real && frame.Procedure == local.Owner)
        );
}
