using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Reordering;

/// <summary>
/// <c>[Fence]</c> and <c>[Ordered]</c> hold if the model keeps the pairs that they name, on every path. What the caller
/// does before and after the call is taken to be a plain read and a plain write. An explicit throw promises nothing.
/// </summary>
static class RequirementRule
{
    public static IEnumerable<Violation> Violations(ProofPlan plan, Reorderings order) =>
        plan
            .Requirements.SelectMany(requirement => Pairs(order, order.Graph.Accesses, requirement, Scope.AllCalls))
            .Concat(
                plan.Routines.SelectMany(
                    (routine, root) => routine.Requirements.SelectMany(requirement => Check(order, root, requirement))
                )
            );

    static IEnumerable<Violation> Check(Reorderings order, int root, Requirement requirement)
    {
        Routine routine = order.Graph.Routines[root];
        IEnumerable<Node> accesses = order.Graph.Nodes.Where(node => node.Root == root && node.Event is Access);
        bool Races(Access access, AccessKind kind) =>
            (access.Kind == kind || access.Kind == AccessKind.Update)
            && (
                requirement.IsImplied
                    ? order.IsRacy(access) && access.Strength != Strength.LockEntry
                    : access.Sharing == Sharing.Foreign || order.IsRacy(access)
            );
        IEnumerable<Overtaking> afterwards = new[] { AccessKind.Read, AccessKind.Write }.Select(kind =>
            order.Search(
                order.Graph.Roots[root].Returned,
                new(0, kind, Strength.Plain, Sharing.Foreign, "", "", false, "", routine.Span, [], []),
                earlier => Races(earlier, AccessKind.Read),
                Scope.OneCall
            )
        );
        return requirement.Kind switch
        {
            RequirementKind.Acquire => afterwards
                .SelectMany(each => each.Overtaken)
                .Distinct()
                .Select(load => new Violation(load.Access, null, requirement, routine)),
            RequirementKind.Release => accesses
                .Where(node =>
                    Races(node.Access, AccessKind.Write)
                    && order.Search(node, node.Access, _ => false, Scope.OneCall).PassesEntry
                )
                .Select(store => new Violation(null, store.Access, requirement, routine)),
            RequirementKind.OwnedAfterCaller => accesses
                .Where(node => order.IsOwned(node.Access))
                .Where(node => order.Search(node, node.Access, _ => false, Scope.OneCall).PassesCallersReads)
                .Select(owned => new Violation(null, owned.Access, requirement, routine)),
            RequirementKind.Full => afterwards
                .Where(each => each.PassesEntry)
                .Take(1)
                .Select(_ => new Violation(null, null, requirement, routine)),
            _ => Pairs(order, accesses, requirement, Scope.OneCall),
        };
    }

    static IEnumerable<Violation> Pairs(
        Reorderings order,
        IEnumerable<Node> accesses,
        Requirement requirement,
        Scope scope
    ) =>
        from node in accesses
        where Touches(node.Access, requirement.Second, scope)
        from earlier in order
            .Search(node, node.Access, earlier => Touches(earlier, requirement.First, scope), scope)
            .Overtaken
        select new Violation(earlier.Access, node.Access, requirement);

    // A method may be passed either field by reference. For the whole type, such calls are inlined.
    static bool Touches(Access access, string field, Scope scope) =>
        (access.Field == "" && scope == Scope.OneCall)
        || access.Field == field
        || access.Field + "[]" == field
        || (access.Field == "[]" && field.EndsWith("[]", StringComparison.Ordinal));
}
