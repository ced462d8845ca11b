using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Gathers what the rules add to the invariants and to the rely.</summary>
static class ImplicitFacts
{
    public static World Extend(PlanBuilder plan, World world, World outer)
    {
        List<Term> axioms = [];
        List<(string, Term)> guesses = [];
        void Guess(Term guess, Term used)
        {
            string literal = Literals.Inferred(plan.NextId());
            guesses.Add((literal, guess));
            axioms.Add(Formula.Implies(Literals.AsTerm(literal), used));
        }
        foreach ((Term proved, Term used) in ReferenceArrays.Guesses(plan, world, outer))
            Guess(proved, used);
        foreach ((Value content, DataType type, bool ghost) in Contents(plan, world, outer))
        {
            axioms.Add(Collections.Facts(content, type));
            foreach (Term ids in WaitRule.ThreadIds(plan, world, content, type, ghost))
                Guess(ids, ids);
            axioms.Add(HeapRule.RefersToShared(plan, world, content, type, ghost, wantGhost: false));
            // Ghost code shares no node, so it may be ahead of the real code.
            if (HeapRule.RefersToShared(plan, world, content, type, ghost, wantGhost: true) is { IsTrue: false } guess)
                Guess(guess, guess);
        }
        return world with
        {
            Axioms = [.. outer.Axioms, .. axioms.Where(axiom => !axiom.IsTrue)],
            Guesses = [.. outer.Guesses, .. guesses],
        };
    }

    public static IEnumerable<Term> RelyParts(PlanBuilder plan, World world, ImplicitRoot root) =>
        (
            root switch
            {
                HeapRoot { Heap.Tokens: null } cells => HeapRule.RelyParts(plan, world, cells),
                BookRoot { Book: Book.Holders } holders => LockRule.RelyParts(world, holders),
                BookRoot { Book: Book.Sleepers } => SignalRule.RelyParts(plan, world),
                BookRoot { Book: Book.Regions or Book.Locals } book => RegionRule.RelyParts(world, book),
                _ => [],
            }
        ).Where(part => !part.IsTrue);

    static IEnumerable<(Value Content, DataType Type, bool IsGhost)> Contents(
        PlanBuilder plan,
        World world,
        World outer
    )
    {
        bool IsNew(Root root) => world.Layout.ContainsKey(root) && !outer.Layout.ContainsKey(root);
        foreach (Field field in plan.Type.Fields.Where(field => IsNew(new FieldRoot(field))))
        {
            Value content = world.Layout[new FieldRoot(field)];
            yield return (content, field.Type, field.IsGhost);
            foreach ((Value leaf, DataType type) in content.Leaves(field.Type))
            {
                if (
                    type is ArrayType array
                    && (leaf as Pointer)?.Options.Select(option => option.Target.Root).FirstOrDefault(IsNew) is { } root
                )
                    yield return (world.Layout[root], new TableType(array.Element), field.IsGhost);
            }
        }
        foreach (HeapRoot root in plan.Knowledge.About<HeapRoot>(Fact.RootIsUsed, plan.Knowledge).Where(IsNew))
            yield return (world.Layout[root], new TableType(root.Element), false);
    }
}
