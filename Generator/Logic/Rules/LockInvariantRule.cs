using RgCheck.Logic.Conditions;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A lock invariant says nothing while its lock is held. So it cannot see a write inside a critical section, if the writer
/// must hold that very lock. It can see any other write, and any other lock change hands, and those must be steps of their own.
/// </summary>
static class LockInvariantRule
{
    /// <summary>The variables whose every change some lock invariant can see.</summary>
    public static IEnumerable<Term> Exposed(World world)
    {
        HashSet<Term> holders =
        [
            .. world
                .Layout.Where(each => each.Key is BookRoot { Book: Book.Holders })
                .Select(each => each.Value.AsTerm()),
        ];
        foreach (
            Term invariant in world.Invariants.Where(each => each.Clause.IsLockInvariant).Select(each => each.Term)
        )
        {
            foreach (Term read in Reads(invariant).Where(read => holders.Contains(VariableOf(read))))
            {
                if (!WhileHeld(invariant, [read]).IsTrue)
                    yield return VariableOf(read);
            }

            foreach (Term variable in ExposedData(world, invariant, holders))
                yield return variable;
        }
    }

    // A token has no one lock. What a lock invariant says of one is proved where critical sections end.
    static IEnumerable<Term> ExposedData(World world, Term invariant, HashSet<Term> holders)
    {
        IEnumerable<GuardTemplate> guards = world.Guards.Where(guard => guard.Guard.Heap?.Tokens is null);
        foreach (IGrouping<Program.Field, GuardTemplate> field in guards.GroupBy(guard => guard.Guard.Field))
        {
            HashSet<Term> variables = [.. Ownership.Variables(world, field.First().Guard)];
            Term guard = Formula.And(field.Select(each => each.Stated));
            foreach (Term read in Reads(invariant).Where(read => variables.Contains(VariableOf(read))))
            {
                Term[] locks = [.. HeldLocks(GuardOf(read, guard), holders)];
                if (Reads(WhileHeld(invariant, locks)).Contains(read))
                    yield return VariableOf(read);
            }
        }
    }

    /// <summary>Each element of an array that the term reads, and each variable that it uses as a whole.</summary>
    static HashSet<Term> Reads(Term term)
    {
        HashSet<Term> reads = term.Op == Op.Variable ? [term] : [];
        foreach (Term part in TermGraph.PostOrder([term]))
        {
            bool isElement = part.Op == Op.Select && part[0].Op == Op.Variable;
            if (isElement)
                reads.Add(part);
            reads.UnionWith(part.Arguments.Skip(isElement ? 1 : 0).Where(argument => argument.Op == Op.Variable));
        }

        return reads;
    }

    static Term VariableOf(Term read) => read.Op == Op.Select ? read[0] : read;

    static Term GuardOf(Term read, Term guard) =>
        read.Op == Op.Select
            ? guard.Substitute(Literals.Element, read[1]).Substitute(Literals.Address, read[1])
            : guard;

    /// <summary>The entries, in the books of holders, of the locks that a guard demands.</summary>
    static IEnumerable<Term> HeldLocks(Term guard, HashSet<Term> holders) =>
        Formula
            .Flatten(guard)
            .Where(conjunct => conjunct.Op == Op.Equal && !conjunct.Arguments.Contains(Arithmetic.Zero))
            .SelectMany(conjunct => conjunct.Arguments)
            .Where(side => side.Op == Op.Select && holders.Contains(side[0]));

    static Term WhileHeld(Term invariant, Term[] entries)
    {
        HashSet<Term> freeTests = [.. entries.Select(entry => Formula.Equal(entry, Arithmetic.Zero))];
        return new Rewriter(term => freeTests.Contains(term) ? Formula.False : null).Rewrite(invariant);
    }
}
