using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A thread touches a guarded location only while its condition holds. No two threads meet the condition at once, and
/// no other thread's step takes it away. So what I own does not change under me, which joins my rely for free.
/// </summary>
static class Ownership
{
    public static bool IsGuarded(World world, Location location) => GuardsOf(world, location.Root).Any();

    /// <summary>Whether a clause could tell a half-written struct at the location from a whole one.</summary>
    public static bool IsSpokenOf(World world, Location location) =>
        And(world.Invariants.Concat(world.Relies).Concat(world.Guarantees).Select(clause => clause.Term).Concat(world.Guards.Select(guard => guard.Term)))
            .Variables().Intersect(world.Layout[location.Root].Terms()).Any();

    public static void Check(Walk walk, Use use)
    {
        foreach (GuardTemplate guard in GuardsOf(walk.World, use.Location.Root))
        {
            Clause clause = guard.Guard.Clause;
            Term owned = walk.World.In(walk.Path.Shared)(guard.Term);
            walk.Establish(
                new(Rule.Ownership, $"'{use.Origin.Text}' is touched where its guard '{clause.Text}' (line {clause.Span.Line}) may not hold", use.Origin.Span, clause.Span),
                $"the ownership of '{use.Origin.Text}' on line {use.Origin.Span.Line}",
                use.Location.Index is { } index ? owned.Substitute(World.Element, Arithmetic.Wrap(index, DataType.Index.Range)) : owned);
        }
    }

    /// <summary>What ownership of the field adds to the rely.</summary>
    public static IEnumerable<Term> RelyParts(World world, Field field)
    {
        Func<Term, Term> before = world.In(world.Old);
        foreach (Root root in RootsOf(world, field))
        {
            Term owned = before(Owns(world, root));
            Term Same(Term now) => now.Sort.IsArray ? Equal(Select(now, World.Element), Select(before(now), World.Element)) : Equal(now, before(now));
            foreach (Term variable in world.Layout[root].Terms().Where(world.Now.Contains))
                yield return root is ArrayRoot ? ForAll(World.Element, Implies(owned, Same(variable))) : Implies(owned, Same(variable));
        }
    }

    public static void CheckGuard(PlanBuilder plan, World world, Field field)
    {
        Clause clause = world.Guards.First(guard => guard.Guard.Field == field).Guard.Clause;
        if (field.Type is ArrayType && !RootsOf(world, field).Any(root => root is ArrayRoot))
            plan.Findings.Add(new(Rule.Unsupported, $"'{field.Name}' can be guarded only if the constructor allocates its array", clause.Span));
        ImmutableArray<Term> first = plan.FreshState(world), second = plan.FreshState(world);
        Term given = And(world.Background, world.InvariantIn(first)), index = plan.Fresh("element", World.Element.Sort);
        foreach (Root root in RootsOf(world, field))
        {
            Term owns = Owns(world, root).Substitute(World.Element, index), mine = world.In(first)(owns);
            Finding Failure(string message) => new(Rule.Ownership, message, clause.Span);
            plan.Prove(
                Failure($"two threads may own '{field.Name}' at once: the invariants do not make '{clause.Text}' exclusive"), "ownership",
                And(given, Not(Equal(plan.Me, plan.Other))), Not(And(mine, world.Between(first, first, plan.Other)(owns))));
            plan.Prove(
                Failure($"another thread may take '{field.Name}' from its owner: '{clause.Text}' is not stable under the rely"), "ownership",
                And(given, mine, world.InvariantIn(second), world.Rely(first, second)), world.In(second)(owns));
        }
    }

    static Term Owns(World world, Root root) => And(
        And(GuardsOf(world, root).Select(guard => guard.Term)),
        root is ArrayRoot { IsGhost: false } array ? And(AtMost(Arithmetic.Zero, World.Element), Less(World.Element, array.Length)) : True);

    static IEnumerable<Root> RootsOf(World world, Field field)
    {
        Value content = world.Layout[new FieldRoot(field)];
        IEnumerable<Root> arrays = content.Leaves().OfType<Pointer>().SelectMany(pointer => pointer.Options).Select(option => option.Target.Root).OfType<ArrayRoot>();
        return content is Pointer ? arrays : arrays.Prepend(new FieldRoot(field));
    }

    static IEnumerable<GuardTemplate> GuardsOf(World world, Root root) =>
        world.Guards.Where(guard => guard.Guard.Field == ((root as FieldRoot)?.Field ?? (root as ArrayRoot)?.Owner));
}
