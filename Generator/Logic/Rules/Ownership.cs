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
    public static bool HasOwners(World world, Location location) => GuardsOf(world, location.Root).Any();

    /// <summary>Whether every access to the location is an owned one.</summary>
    public static bool IsGuarded(World world, Location location) => GuardsOf(world, location.Root).Any(guard => !guard.Guard.AllowsRaces);

    /// <summary>Whether a clause could tell a half-written struct at the location from a whole one.</summary>
    public static bool IsSpokenOf(World world, Location location) =>
        And(world.Invariants.Concat(world.Relies).Concat(world.Guarantees).Select(clause => clause.Term).Concat(world.Guards.Select(guard => guard.Term)))
            .Variables().Intersect(world.Layout[location.Root].Terms()).Any();

    /// <param name="state">The state that the access sees.</param>
    public static void Check(Walk walk, Use use, ImmutableArray<Term> state)
    {
        (World world, PlanBuilder plan, Origin origin) = (walk.World, walk.Plan, use.Origin);
        GuardTemplate[] guards = [.. GuardsOf(world, use.Location.Root)];
        void Establish(Clause clause, string fault, Term goal) => walk.Establish(
            new(Rule.Ownership, $"'{origin.Text}' is touched where {fault} '{clause.Text}' (line {clause.Span.Line})", origin.Span, clause.Span),
            $"the ownership of '{origin.Text}' on line {origin.Span.Line}",
            goal);
        foreach (GuardTemplate guard in guards.Where(guard => !guard.Guard.AllowsRaces))
            Establish(guard.Guard.Clause, "this thread may not meet its guard", world.In(state)(At(guard.Term, use.Location)));
        Term Unclaimed(ImmutableArray<Term> at) =>
            Or(Equal(plan.Other, world.Thread), Not(world.Between(at, at, plan.Other)(At(Owns(world, use.Location.Root), use.Location))));
        // Ghost code can make its thread the owner for a moment, but other threads see only where the step started.
        if (guards is [var first, ..] && (first.Guard.AllowsRaces || !walk.IsReal(origin)))
        {
            Establish(first.Guard.Clause, "another thread may own it by", walk.IsReal(origin) ? Unclaimed(state) : And(walk.Path.Open.Select(step => Implies(step.When, Unclaimed(step.Start)))));
        }
    }

    public static void GuessOwned(Walk walk, Use use, int access)
    {
        if (HasOwners(walk.World, use.Location) && !IsGuarded(walk.World, use.Location))
            walk.Plan.Guess(Literals.Owned(access), walk.Path.Given, walk.World.In(walk.Path.Shared)(At(Owns(walk.World, use.Location.Root), use.Location)));
    }

    /// <summary>What ownership of the field adds to the rely.</summary>
    public static IEnumerable<Term> RelyParts(World world, Field field)
    {
        Func<Term, Term> before = world.In(world.Old);
        foreach (Root root in RootsOf(world, field))
        {
            Term owned = before(Owns(world, root));
            Term Same(Term now) => now.Sort.IsArray ? Equal(Select(now, Literals.Element), Select(before(now), Literals.Element)) : Equal(now, before(now));
            foreach (Term variable in world.Layout[root].Terms().Where(world.Now.Contains))
                yield return root is ArrayRoot ? ForAll(Literals.Element, Implies(owned, Same(variable))) : Implies(owned, Same(variable));
        }
    }

    public static void CheckGuard(PlanBuilder plan, World world, Field field)
    {
        Clause clause = world.Guards.First(guard => guard.Guard.Field == field).Guard.Clause;
        if (world.Guards.Where(guard => guard.Guard.Field == field).Select(guard => guard.Guard.AllowsRaces).Distinct().Count() > 1)
            plan.Findings.Add(new(Rule.InvalidAnnotation, $"'{field.Name}' cannot have both [GuardedBy] and [OwnedWhen]", clause.Span));
        if (field.Type is ArrayType && !RootsOf(world, field).Any(root => root is ArrayRoot))
            plan.Findings.Add(new(Rule.Unsupported, $"'{field.Name}' can be guarded only if the constructor allocates its array", clause.Span));
        ImmutableArray<Term> first = plan.FreshState(world), second = plan.FreshState(world);
        Term given = And(world.Background, world.InvariantIn(first)), index = plan.Fresh("element", Literals.Element.Sort);
        foreach (Root root in RootsOf(world, field))
        {
            Term owns = Owns(world, root).Substitute(Literals.Element, index), mine = world.In(first)(owns);
            Finding Failure(string message) => new(Rule.Ownership, message, clause.Span);
            plan.Prove(
                Failure($"two threads may own '{field.Name}' at once: the invariants do not make '{clause.Text}' exclusive"), "ownership",
                And(given, Not(Equal(plan.Me, plan.Other))), Not(And(mine, world.Between(first, first, plan.Other)(owns))));
            plan.Prove(
                Failure($"another thread may take '{field.Name}' from its owner: '{clause.Text}' is not stable under the rely"), "ownership",
                And(given, mine, world.InvariantIn(second), world.Rely(first, second)), world.In(second)(owns));
        }
    }

    static Term At(Term template, Location location) =>
        location.Index is { } index ? template.Substitute(Literals.Element, Arithmetic.Wrap(index, DataType.Index.Range)) : template;

    static Term Owns(World world, Root root) => And(
        And(GuardsOf(world, root).Select(guard => guard.Term)),
        root is ArrayRoot { IsGhost: false } array ? And(AtMost(Arithmetic.Zero, Literals.Element), Less(Literals.Element, array.Length)) : True);

    static IEnumerable<Root> RootsOf(World world, Field field)
    {
        Value content = world.Layout[new FieldRoot(field)];
        IEnumerable<Root> arrays = content.Leaves().OfType<Pointer>().SelectMany(pointer => pointer.Options).Select(option => option.Target.Root).OfType<ArrayRoot>();
        return content is Pointer ? arrays : arrays.Prepend(new FieldRoot(field));
    }

    static IEnumerable<GuardTemplate> GuardsOf(World world, Root root) =>
        world.Guards.Where(guard => guard.Guard.Field == ((root as FieldRoot)?.Field ?? (root as ArrayRoot)?.Owner));
}
