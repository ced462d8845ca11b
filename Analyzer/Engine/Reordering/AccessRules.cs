using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Reordering;

/// <summary>
/// The store rule: a racy store stays after every earlier access that is racy, owned, or to a new node. Other threads then see my steps in
/// program order, which is the order that the proof takes, and nothing I did as an owner is still in flight.
/// The owned rule: an owned access stays after every earlier racy load. Whatever I learned that makes me the owner
/// was then already so, and as ownership is stable and exclusive, nobody else touches the location meanwhile.
/// </summary>
static class AccessRules
{
    public static IEnumerable<Violation> Violations(Reorderings order) =>
        from node in order.Graph.Accesses
        let later = node.Access
        let owned = order.IsOwned(later)
        where owned || (later.Kind != AccessKind.Read && order.IsRacy(later))
        from earlier in order
            .Search(
                node,
                later,
                earlier =>
                    owned
                        ? earlier.Kind != AccessKind.Write && order.IsRacy(earlier)
                        : order.IsOwned(earlier) || order.IsUnshared(earlier) || order.IsRacy(earlier),
                Scope.Proof
            )
            .Overtaken
        select new Violation(earlier.Access, later);
}
