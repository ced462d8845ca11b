using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A thread touches a guarded location only while its condition holds. No two threads meet the condition at once, and
/// no other thread's step takes it away. So what I own does not change under me, which joins my rely for free. Under
/// <c>[OwnedWhen]</c> it is enough that no other thread owns the location; the access is racy unless I provably do.
/// </summary>
static class Ownership
{
    /// <summary>The field whose guards cover the location.</summary>
    public static Field? FieldOf(Location location) =>
        (location.Root as FieldRoot)?.Field ?? (location.Root as ArrayRoot)?.Owner ?? location.NodeField;

    public static bool HasOwners(World world, Location location) => GuardsOf(world, location).Any();

    /// <summary>Whether every access to the location is an owned one.</summary>
    public static bool IsGuarded(World world, Location location) =>
        GuardsOf(world, location).Any(guard => !guard.Guard.AllowsRaces);

    /// <summary>A guard that no step can change keeps the location to one thread for ever.</summary>
    public static Sharing SharingOf(World world, Location location) =>
        !IsGuarded(world, location) ? Sharing.Racy
        : (location.Root is not HeapRoot && !Owns(world, location).Variables().Intersect(world.Now).Any())
        || Variables(world, location).All(world.UnderLocks.Contains)
            ? Sharing.Private
        : Sharing.Owned;

    /// <summary>Whether a clause could tell a half-written struct at the location from a whole one.</summary>
    public static bool IsSpokenOf(World world, Location location) =>
        And(
                world
                    .Invariants.Concat(world.Relies)
                    .Concat(world.Guarantees)
                    .Select(clause => clause.Term)
                    .Concat(world.Guards.Select(guard => guard.Term))
            )
            .Variables()
            .Intersect(world.Layout[location.Root].Terms())
            .Any();

    /// <param name="state">The state that the access sees.</param>
    public static void Check(Walk walk, Use use, ImmutableArray<Term> state)
    {
        (World world, PlanBuilder plan, Origin origin) = (walk.World, walk.Plan, use.Origin);
        GuardTemplate[] guards = [.. GuardsOf(world, use.Location)];
        void Establish(Clause clause, string fault, Term goal) =>
            walk.Establish(
                new(
                    Rule.Ownership,
                    use.Location.Root is HeapRoot { Heap.Tokens: not null }
                        ? $"'{origin.Text}' is touched where this thread may not own the node's token"
                        : $"'{origin.Text}' is touched where {fault} '{clause.Text}' (line {clause.Span.Line})",
                    origin.Span,
                    clause.Span
                ),
                $"the ownership of '{origin.Text}' on line {origin.Span.Line}",
                goal
            );
        foreach (GuardTemplate guard in guards.Where(guard => !guard.Guard.AllowsRaces))
            Establish(
                guard.Guard.Clause,
                "this thread may not meet its guard",
                world.In(state)(At(guard.Term, use.Location))
            );
        Term Unclaimed(ImmutableArray<Term> at) =>
            Or(
                Equal(plan.Other, world.Thread),
                Not(world.Between(at, at, plan.Other)(At(Owns(world, use.Location), use.Location)))
            );
        // Ghost code can make its thread the owner for a moment, but other threads see only where the step started.
        if (
            guards is [var first, ..]
            && (first.Guard.AllowsRaces || (!walk.IsReal(origin) && !world.Movers.Contains(first.Guard.Field)))
        )
        {
            Establish(
                first.Guard.Clause,
                "another thread may own it by",
                walk.IsReal(origin)
                    ? Unclaimed(state)
                    : And(walk.Path.Open.Select(step => Implies(step.When, Unclaimed(step.Start))))
            );
        }
    }

    public static void GuessOwned(Walk walk, Use use, int access)
    {
        if (HasOwners(walk.World, use.Location) && !IsGuarded(walk.World, use.Location))
            walk.Plan.Guess(
                Literals.Owned(access),
                walk.Path.Given,
                walk.World.In(walk.Path.Shared)(At(Owns(walk.World, use.Location), use.Location))
            );
    }

    /// <summary>What ownership of the guard's field adds to the rely.</summary>
    public static IEnumerable<Term> RelyParts(World world, Guard guard)
    {
        Func<Term, Term> before = world.In(world.Old);
        foreach (Location part in PartsOf(world, guard))
        {
            Term owned = before(Owns(world, part));
            Term? index = IndexOf(part);
            Term shared = GuardsOf(world, part).First().IsShared;
            Term Same(Term now) =>
                index is null ? Equal(now, before(now)) : Equal(Select(now, index), Select(before(now), index));
            // Freeing a node takes the right to write it.
            foreach (
                Term kept in Variables(world, part)
                    .Select(Same)
                    .Append(Implies(before(shared), shared))
                    .Where(kept => !kept.IsTrue)
            )
                yield return index is null
                    ? Implies(owned, kept)
                    : FiniteQuantifier.ForAll(index, Implies(owned, kept));
        }
    }

    public static void CheckGuard(PlanBuilder plan, World world, Guard guarded)
    {
        (Field field, Clause clause) = (guarded.Field, guarded.Clause);
        if (
            world
                .Guards.Where(guard => guard.Guard.Field == field)
                .Select(guard => guard.Guard.AllowsRaces)
                .Distinct()
                .Count() > 1
        )
            plan.Findings.Add(
                new(Rule.InvalidAnnotation, $"'{field.Name}' cannot have both [GuardedBy] and [OwnedWhen]", clause.Span)
            );
        if (field.Type is ArrayType && !PartsOf(world, guarded).Any(part => part.Root is ArrayRoot))
            plan.Findings.Add(
                new(
                    Rule.Unsupported,
                    $"'{field.Name}' can be guarded only if it is a field of this type whose array the constructor allocates",
                    clause.Span
                )
            );
        ImmutableArray<Term> first = plan.FreshState(world),
            second = plan.FreshState(world);
        Term given = And(world.Background, world.InvariantIn(first));
        foreach (Location part in PartsOf(world, guarded))
        {
            Term owns = IndexOf(part) is { } index
                    ? Owns(world, part).Substitute(index, plan.Fresh("element", index.Sort))
                    : Owns(world, part),
                mine = world.In(first)(owns);
            Finding Failure(string message) => new(Rule.Ownership, message, clause.Span);
            plan.Prove(
                Failure(
                    $"two threads may own '{field.Name}' at once: the invariants do not make '{clause.Text}' exclusive"
                ),
                "ownership",
                And(given, Not(Equal(plan.Me, plan.Other))),
                Not(And(mine, world.Between(first, first, plan.Other)(owns)))
            );
            plan.Prove(
                Failure(
                    $"another thread may take '{field.Name}' from its owner: '{clause.Text}' is not stable under the rely"
                ),
                "ownership",
                And(given, mine, world.InvariantIn(second), world.Rely(first, second)),
                world.In(second)(owns)
            );
        }
    }

    public static GuardTemplate Template(PlanBuilder plan, World world, Guard guard, Term stated) =>
        guard.Heap is { } heap && Ledger.Of(plan, world, heap, world.Now) is { } ledger
            ? new(
                guard,
                Or(ledger.IsPrivate(Literals.Address, world.Me), And(ledger.IsShared(Literals.Address), stated)),
                stated,
                ledger.IsShared(Literals.Address)
            )
            : new(guard, stated, stated, True);

    /// <summary>A guess at the rely: while I meet a guard that is the same for all nodes, no other thread shares a new one.</summary>
    public static IEnumerable<Term> NoNewNodes(World world, IEnumerable<GuardTemplate> guards) =>
        guards
            .Where(guard => !guard.IsShared.IsTrue && !guard.Stated.Variables().Contains(Literals.Address))
            .Select(guard =>
                Implies(
                    world.In(world.Old)(guard.Stated),
                    And(
                        guard.Stated,
                        ForAll(Literals.Address, Implies(guard.IsShared, world.In(world.Old)(guard.IsShared)))
                    )
                )
            )
            .Distinct();

    /// <summary>The variables of the state that the guard protects.</summary>
    public static IEnumerable<Term> Variables(World world, Guard guard) =>
        PartsOf(world, guard).SelectMany(part => Variables(world, part));

    static IEnumerable<Term> Variables(World world, Location part) =>
        world.Layout[part.Root].At(part.Path).Terms().Where(world.Now.Contains);

    static Term? IndexOf(Location part) =>
        part.Root switch
        {
            ArrayRoot => Literals.Element,
            HeapRoot => Literals.Address,
            _ => null,
        };

    static Term At(Term template, Location location) =>
        location.Index is not { } index ? template
        : location.Root is HeapRoot ? template.Substitute(Literals.Address, index)
        : template.Substitute(Literals.Element, Arithmetic.Wrap(index, DataType.Index.Range));

    static Term Owns(World world, Location location) =>
        And(
            And(GuardsOf(world, location).Select(guard => guard.Term)),
            location.Root is ArrayRoot { IsGhost: false } array
                ? And(AtMost(Arithmetic.Zero, Literals.Element), Less(Literals.Element, array.Length))
                : True
        );

    static IEnumerable<Location> PartsOf(World world, Guard guard)
    {
        if (guard.Heap is { } heap)
            return [new Location(new HeapRoot(heap)).Member(guard.Field)];
        Value content = world.Layout[new FieldRoot(guard.Field)];
        IEnumerable<Root> arrays = content
            .Leaves()
            .OfType<Pointer>()
            .SelectMany(pointer => pointer.Options)
            .Select(option => option.Target.Root)
            .OfType<ArrayRoot>();
        return (content is Pointer ? arrays : arrays.Prepend(new FieldRoot(guard.Field))).Select(root => new Location(
            root
        ));
    }

    static IEnumerable<GuardTemplate> GuardsOf(World world, Location location) =>
        location is { Root: HeapRoot whole, Path: null } && world.Guards.Any(guard => guard.Guard.Heap == whole.Heap)
            ? throw RefusedException.Unsupported($"'{whole.Name}' has guarded fields, so use them one by one")
            : world.Guards.Where(guard => guard.Guard.Field == FieldOf(location));
}
