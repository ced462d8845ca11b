using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;

namespace RgCheck.Logic.Rules;

/// <summary>
/// The part of the <see cref="Border"/> that the walk keeps. It knows exactly which variable or array each <c>ref</c> and each
/// array reference names, and refuses to go on wherever it would forget that. And it takes every node for one of this
/// instance, so none may come in.
/// </summary>
static class TrackedReferences
{
    public static void CheckField(PlanBuilder plan, Field field, Value content)
    {
        bool canBeReplaced = !field.IsPrivate && !field.IsReadOnly;
        bool holdsState = content.Leaves().Any(leaf => leaf is Pointer) || field.Type is StructType { IsLayer: true };
        if (field.IsGhost || !(canBeReplaced || (holdsState && plan.Type.IsReadableOutside(field))))
            return;

        string cure = field.IsPrivate ? "keep nested types from using it" : "make it private";
        string message = $"unverified code can change '{field.Name}', which would void the proof; {cure}";
        plan.Findings.Add(new(Rule.Unsupported, message, field.Span ?? plan.Type.Span));
    }

    /// <summary>The value as it may be stored where references are not tracked.</summary>
    public static Value Untrack(Value value) =>
        value.Zip(value, (leaf, _) =>
            IsTracked(leaf)
                ? throw RefusedException.Unsupported(
                    "an array that RgCheck tracks, or the address of a variable, is stored where other code could reach it"
                )
                : new Scalar(leaf.AsTerm())
        );

    /// <summary>Whether some part of the value leads to a variable or an array that the walk follows.</summary>
    public static bool IsTracked(Value value) =>
        value
            .Leaves()
            .Any(leaf =>
                leaf is Untracked
                || (leaf is Pointer pointer && pointer.Options.Any(option => option.Target.Root is not ForeignRoot))
            );

    public static void CheckResult(Walk walk, Method method, Exit exit)
    {
        if (exit.Result is not { } result || method.Result is not { } type)
            return;

        bool pointsToVariable = result.Leaves(type).Any(leaf => leaf is { Value: Pointer, Type: PointerType });
        bool refersToState = result
            .Leaves()
            .OfType<Pointer>()
            .SelectMany(pointer => pointer.Options)
            .Any(option => option.Target.Root is SelfRoot || walk.IsShared(option.Target.Root));
        if (pointsToVariable || refersToState)
            walk.Report(
                Rule.Unsupported,
                "this hands out a reference to the verified state, through which unverified code could void the proof",
                exit.Origin.Span
            );
    }

    /// <summary>Before a value comes in from outside.</summary>
    public static void RefuseNodes(Walk walk, DataType type, string name)
    {
        if (HoldsNodes(walk.Plan, type))
            throw RefusedException.Unsupported(NodeMessage(name));
    }

    /// <summary>A node can hide in a struct that callers see.</summary>
    public static void CheckParameters(Walk walk, Method method)
    {
        if (method.IsPrivate)
            return;

        ImmutableArray<Local> parameters = method.Procedure.Body.Parameters;
        foreach (Local parameter in parameters.Where((_, position) => !method.OutParameters.Contains(position)))
        {
            if (HoldsNodes(walk.Plan, (parameter.Type as ByRefType)?.Target ?? parameter.Type))
                walk.Report(Rule.Unsupported, NodeMessage(parameter.Name), method.Procedure.Span);
        }
    }

    /// <summary>Outside the verified state, nothing would enforce the guard on a field of a struct.</summary>
    public static void RefuseGuardedFields(Walk walk, Use use)
    {
        IEnumerable<Field> around = use.Location.Path?.Fields() ?? [];
        IEnumerable<Field> inside = use.Type.Parts().OfType<StructType>().SelectMany(whole => whole.Fields);
        if (around.Concat(inside).Intersect(walk.Plan.Type.Guards.Select(guard => guard.Field)).Any())
            throw RefusedException.Invalid(
                $"'{use.Origin.Text}' lies outside the verified state, where its guard would do nothing"
            );
    }

    static bool HoldsNodes(PlanBuilder plan, DataType type) =>
        type.Parts().Any(part => part.PointsInto is { IsNative: false } heap && HeapRule.IsTracked(plan, heap));

    static string NodeMessage(string name) =>
        $"'{name}' may hold a node that other code has too, and a proof covers only the nodes of 'this'";
}
