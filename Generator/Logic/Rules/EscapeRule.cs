using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Only the type's own methods can reach its state: no field that can change is visible, and no ref or array leaves.
/// Every write is then a step that has been checked, and foreign memory never aliases the verified state.
/// </summary>
static class EscapeRule
{
    public static void CheckField(PlanBuilder plan, Field field, Value content)
    {
        if (!field.IsPrivate && !field.IsGhost && (!field.IsReadOnly || content.Leaves().Any(leaf => leaf is Pointer)))
            plan.Findings.Add(new(Rule.Unsupported, $"unverified code can change '{field.Name}', which would void the proof; make it private", field.Span ?? plan.Type.Span));
    }

    /// <summary>The value as it may be stored where references are not tracked.</summary>
    public static Value Release(Walk walk, Value value) => value.Zip(value, (leaf, _) =>
    {
        if (leaf is Pointer pointer && pointer.Options.Any(option => option.Target.Root is not ForeignRoot))
            throw RefusedException.Unsupported("an array that RgCheck tracks is stored where other code could reach it");
        if (walk.Constructs && leaf.AsTerm().Variables().Contains(walk.Plan.This))
            throw RefusedException.Unsupported("'this' escapes from the constructor, before the invariants hold");
        return new Scalar(leaf.AsTerm());
    });

    public static void CheckResult(Walk walk, Exit exit)
    {
        if (exit.Result?.Leaves().OfType<Pointer>().SelectMany(pointer => pointer.Options)
            .Any(option => option.Target.Root is SelfRoot || walk.World.Layout.ContainsKey(option.Target.Root)) == true)
        {
            walk.Report(Rule.Unsupported, "this hands out a reference to the verified state, through which unverified code could void the proof", exit.Origin.Span);
        }
    }
}
