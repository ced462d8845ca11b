using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Invariants that ordinary loops have and nobody should need to write: the rounds keep each part of the rely, a cursor stays on
/// shared nodes, and a counter moves one way, is not negative, or stays within a bound that the loop leaves alone.
/// </summary>
sealed class LoopGuesses(Walk walk, Loop loop, Body body, PathState entry)
{
    const int MostBounds = 3;

    public IEnumerable<Func<PathState, Term>> OfState(
        bool sharesState,
        Func<Term, bool> changes,
        IEnumerable<Root> written
    )
    {
        foreach (Term part in walk.World.RelyParts.Where(part => part.Variables().Any(changes)))
            yield return path =>
                ReferenceEquals(path, entry) ? Formula.True : walk.World.Between(entry.Shared, path.Shared)(part);
        // A loop that waits on a monitor has the lock's invariant at its head.
        HashSet<Term> holders =
        [
            .. walk
                .World.Layout.Where(each => each.Key is BookRoot { Book: Book.Holders })
                .Select(each => each.Value.AsTerm()),
        ];
        var unlocked = new Rewriter(term =>
            term.Op == Op.Select && holders.Contains(term[0])
                ? Formula.Ite(Formula.Equal(term, LockRule.Mine(walk.World.Me)), Arithmetic.Zero, term)
                : null
        );
        foreach (
            Template invariant in walk.World.Invariants.Where(invariant =>
                invariant.Clause.IsLockInvariant && invariant.Term.Variables().Intersect(holders).Any(changes)
            )
        )
            yield return path => walk.World.In(path.Shared)(unlocked.Rewrite(invariant.Term));
        foreach (
            LocalRoot root in sharesState
                ? written.OfType<LocalRoot>().Where(root => root.Local.Kind == LocalKind.Variable)
                : []
        )
        {
            if (
                HeapRule.Tracked(walk, root.Local.Type) is { } heap
                && Ledger.Of(walk.Plan, walk.World, heap, entry.Shared) is not null
            )
                yield return path =>
                    path.Private[root] is Scalar node
                        ? Formula.Or(
                            Formula.Equal(node.Term, Arithmetic.Zero),
                            Ledger.Of(walk, heap, path.Shared).IsShared(node.Term)
                        )
                        : Formula.False;
        }
        foreach (
            ArrayRoot array in written
                .OfType<ArrayRoot>()
                .Where(array => walk.Constructs && ReferenceArrays.ElementOf(array) is not null)
        )
        {
            yield return path => ReferenceArrays.Distinct(path.Private[array]);
            foreach (Term other in ReferenceArrays.Objects(walk.Plan, entry.Private.SetItems(walk.World.Layout)))
                yield return path => ReferenceArrays.Lacks(path.Private[array], other);
            foreach (
                LocalRoot counter in written
                    .OfType<LocalRoot>()
                    .Where(root => root.Local is { Kind: LocalKind.Variable, Type: IntegerType })
            )
                yield return path => ReferenceArrays.Filled(path.Private[array], path.Private[counter].AsTerm());
        }
        foreach (Heap heap in Tokens.Heaps(walk.Plan).Where(heap => written.Contains(new HeapRoot(heap))))
            yield return path =>
                Formula.ForAll(
                    Literals.Address,
                    Formula.Implies(HandsRule.InHand(walk, heap, path), HandsRule.InHand(walk, heap, entry))
                );

        // Where a constructor allocates in a loop, the cells from before it stay as they are.
        foreach (ImplicitRoot root in written.OfType<ImplicitRoot>())
        {
            if (((root as HeapRoot)?.Heap ?? (root as BookRoot)?.Subject) is not Heap heap)
                continue;
            Term cell = Literals.Address,
                older = Ledger
                    .Of(walk.Plan, heap, book =>
                        entry.Private.GetValueOrDefault(book) ?? ImplicitState.Blank(walk.Plan, book)
                    )
                    .IsShared(cell);
            yield return path =>
                Formula.ForAll(
                    cell,
                    Formula.Implies(
                        older,
                        Formula.And(
                            entry
                                .Private[root]
                                .Terms()
                                .Zip(path.Private[root].Terms(), (before, now) =>
                                    Formula.Equal(Formula.Select(before, cell), Formula.Select(now, cell))
                                )
                        )
                    )
                );
        }
    }

    public IEnumerable<Func<PathState, Term>> OfCounters(IEnumerable<Root> written)
    {
        foreach (
            Root root in written.Where(root =>
                root is not (ArrayRoot or ImplicitRoot or LocalRoot { Local.Kind: not LocalKind.Variable })
            )
        )
        {
            foreach (
                (Term start, int i) in entry
                    .Private[root]
                    .Terms()
                    .Select((term, i) => (term, i))
                    .Where(each => !each.term.Sort.IsArray)
            )
            {
                IEnumerable<Func<Term, Term>> facts = start.Sort.IsBool
                    ? [now => Formula.Equal(start, now)]
                    : [now => Formula.AtMost(start, now), now => Formula.AtMost(now, start)];
                if (root is LocalRoot { Local.Type: IntegerType })
                    facts = facts
                        .Concat(
                            Bounds()
                                .SelectMany(bound =>
                                    new Func<Term, Term>[]
                                    {
                                        now => Formula.AtMost(now, bound),
                                        now => Formula.Less(now, bound),
                                    }
                                )
                        )
                        .Append(now => Formula.AtMost(Arithmetic.Zero, now));
                if (root is LocalRoot { Local.Type: IntegerType } && walk.ProvesProgress)
                    facts = facts.Concat(
                        Goals()
                            .SelectMany(goal =>
                                new Func<Term, Term>[]
                                {
                                    now => Formula.Less(now, goal),
                                    now => Formula.Less(goal, now),
                                }
                            )
                    );
                foreach (Func<Term, Term> holds in facts)
                    yield return path =>
                        path.Private[root].Terms().ElementAtOrDefault(i) is { } now ? holds(now) : Formula.False;
            }
        }
    }

    /// <summary>The constants at which a count may stop the loop.</summary>
    IEnumerable<Term> Goals() =>
        loop
            .Blocks.OrderBy(block => block)
            .SelectMany(block => body.Blocks[block].Instructions)
            .OfType<Assign>()
            .Select(assign =>
                assign.Value
                    is Binary
                    {
                        Operator: Operator.Equal or Operator.NotEqual,
                        Right: Constant { Type: IntegerType } goal
                    }
                    ? Arithmetic.Number(goal.Value)
                    : null
            )
            .OfType<Term>()
            .Distinct()
            .Take(MostBounds);

    /// <summary>The integers, and the lengths of the arrays, that the loop reads and does not write.</summary>
    IEnumerable<Term> Bounds() =>
        loop
            .Blocks.OrderBy(block => block)
            .SelectMany(block => body.Blocks[block].Instructions)
            .OfType<Load>()
            .Select(load =>
                (
                    load.Place.Type,
                    Root: load.Place switch
                    {
                        LocalPlace local => new LocalRoot(local.Local),
                        ObjectPlace member => new FieldRoot(member.Field),
                        MemberPlace member => new FieldRoot(member.Field),
                        StaticPlace member => new FieldRoot(member.Field),
                        _ => (Root?)null,
                    }
                )
            )
            .Select(each =>
                (
                    each.Type,
                    Value: each.Root is not { } root || walk.Plan.Knowledge.Knows(Fact.LoopWrites, loop, root.Key)
                        ? null
                        : entry.Private.GetValueOrDefault(root)
                            ?? (
                                walk.World.Layout.TryGetValue(root, out Value? content)
                                && !walk.World.CanChange(new(root))
                                    ? content
                                    : null
                            )
                )
            )
            .Where(each => each is { Type: IntegerType or ArrayType, Value: Scalar or Pointer })
            .Select(each => each.Type is ArrayType ? Evaluator.LengthOf(each.Value!) : each.Value!.AsTerm())
            .Distinct()
            .Take(MostBounds);
}
