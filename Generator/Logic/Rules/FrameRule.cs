using System.Collections.Immutable;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// By the rely I keep my locks, and what I own keeps its value. Where the terms themselves show that I hold a lock or meet
/// a guard, the next state reuses them, so the solver need not work that out.
/// </summary>
static class FrameRule
{
    public static ImmutableArray<Term> Keep(World world, ImmutableArray<Term> before, ImmutableArray<Term> fresh)
    {
        var kept = fresh.ToBuilder();
        Func<Term, Term> then = world.In(before);
        foreach (
            Term variable in world
                .Guards.Where(guard => guard.Guard.Heap is null)
                .GroupBy(guard => guard.Guard.Field)
                .Where(guards => guards.All(guard => then(guard.Term).IsTrue))
                .SelectMany(guards => Ownership.Variables(world, guards.First().Guard))
        )
        {
            kept[world.Now.IndexOf(variable)] = then(variable);
        }
        return KeepLocks(world, before, kept.ToImmutable());
    }

    public static ImmutableArray<Term> KeepLocks(
        World world,
        ImmutableArray<Term> before,
        ImmutableArray<Term> fresh
    ) =>
        [
            .. fresh.Select(
                (table, i) =>
                    table == before[i]
                        ? table
                        : Held(world, world.Now[i], before[i])
                            .Aggregate(table, (rest, gate) => Formula.Store(rest, gate, LockRule.Mine(world.Thread)))
            ),
        ];

    /// <summary>The locks that a table plainly gives to me, if the variable is a book of holders.</summary>
    public static IEnumerable<Term> Held(World world, Term variable, Term table) =>
        !world.Layout.Any(each => each.Key is BookRoot { Book: Book.Holders } && each.Value.AsTerm() == variable)
            ? []
            : TermGraph
                .PostOrder([table], part => part.Sort.IsArray)
                .Where(part => part.Op == Op.Store)
                .Select(store => store[1])
                .Distinct()
                .Where(gate => Formula.Select(table, gate) == LockRule.Mine(world.Thread));
}
