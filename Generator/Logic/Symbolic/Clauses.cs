using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Adds the type's clauses to a world, as templates.</summary>
static class Clauses
{
    public static World Extend(PlanBuilder plan, World world, World outer, bool statics)
    {
        CheckedType type = plan.Type;
        Term Formulate(Clause clause, string noun, bool twoStates, bool perElement = false, bool ofNode = false)
        {
            var walk = new Walk(plan, world, clause.Procedure)
            {
                Path = PathState.Start with { Shared = world.Now },
                Formulates = clause,
            };
            List<Value> arguments = clause.IsStatic
                ? []
                : [type.IsStruct ? Pointer.To(new(new SelfRoot())) : new Scalar(plan.This)];
            if (perElement)
                arguments.Add(new Scalar(ofNode ? Literals.Address : Literals.Element));
            Term term = walk.Holds(clause, arguments, walk.Path with { Shared = world.Old }, arguments);
            Term[] variables = [.. term.Variables()];
            if (!twoStates && variables.Intersect(world.Old).Any())
                walk.Report(Rule.InvalidAnnotation, $"{noun} speaks of one state, so it cannot use Old", clause.Span);
            // Steps on other instances change the statics, and they are proved against their own instance's clauses.
            if (variables.Intersect(outer.Now.Concat(outer.Old)).Any())
                walk.Report(
                    Rule.Unsupported,
                    $"{noun} cannot relate an instance to static fields that change; give the statics a clause of their own",
                    clause.Span
                );
            return term;
        }
        // A clause that names no instance may still speak of its nodes, regions or locks.
        bool IsStatic(Clause clause) =>
            clause.IsStatic
            && plan.Knowledge.About<ImplicitRoot>(Fact.ClauseUsesRoot, clause)
                .All(root => ImplicitState.IsStatic(plan, root));
        IEnumerable<Template> Templates(ImmutableArray<Clause> clauses, string noun, bool twoStates) =>
            clauses
                .Where(clause => IsStatic(clause) == statics)
                .Select(clause => new Template(clause, Formulate(clause, noun, twoStates), statics));

        Guard[] guards =
        [
            .. type.Guards.Where(guard =>
                guard.Heap is { } heap
                    ? world.Layout.ContainsKey(new HeapRoot(heap)) && !outer.Layout.ContainsKey(new HeapRoot(heap))
                    : guard.Field.IsStatic == statics
            ),
        ];
        World extended = world with
        {
            Invariants =
            [
                .. outer.Invariants,
                .. Templates(type.Invariants, "an invariant", false)
                    .Select(invariant => invariant with { Term = ForEveryThread(invariant.Term, plan.Me) }),
            ],
            Relies = [.. outer.Relies, .. Templates(type.Relies, "a rely", true)],
            Guarantees = [.. outer.Guarantees, .. Templates(type.Guarantees, "a guarantee", true)],
            Guards =
            [
                .. outer.Guards,
                .. guards.Select(guard =>
                    Ownership.Template(
                        plan,
                        world,
                        guard,
                        Formulate(guard.Clause, "a guard", false, guard.IsPerElement, guard.Heap is not null)
                    )
                ),
            ],
        };
        foreach (
            Guard guard in type.Guards.Where(guard =>
                guard.Heap is { IsNative: true } heap
                && world
                    .Layout.Keys.OfType<HeapRoot>()
                    .Any(root => root.Heap != heap && root.Element.Parts().Contains(heap.Cell))
            )
        )
        {
            plan.Findings.Add(
                new(
                    Rule.InvalidAnnotation,
                    $"'{guard.Field.Name}' lies inside a field of another node, where its guard would do nothing; guard that field",
                    guard.Clause.Span
                )
            );
        }
        Guard[] guarded = [.. guards.GroupBy(guard => guard.Field, (_, same) => same.First())];
        Heap[] tokens =
        [
            .. Tokens
                .Heaps(plan)
                .Where(heap =>
                    !outer.Layout.ContainsKey(new HeapRoot(heap)) && Tokens.Of(plan, world, heap, world.Now) is not null
                ),
        ];
        if (Tokens.Heaps(plan).FirstOrDefault(heap => ImplicitState.IsStatic(plan, new HeapRoot(heap))) is { } common)
            throw RefusedException.Invalid(
                $"each '{common.Name}' is a token of one instance, so no static field or public static method can use it"
            );
        extended = ImplicitFacts.Extend(plan, extended, outer);
        (string Literal, Term Holds)[] guesses =
        [
            .. Ownership
                .NoNewNodes(extended, extended.Guards.Skip(outer.Guards.Length))
                .Select(guess => (Literals.Inferred(plan.NextId()), guess)),
        ];
        foreach ((string literal, _) in guesses)
            plan.Guess(literal, Formula.True, Formula.True);
        ImmutableArray<(Heap Heap, Term Part)> tokenParts =
        [
            .. tokens.SelectMany(heap => TokenRule.RelyParts(plan, extended, heap).Select(part => (heap, part))),
        ];
        extended = extended with
        {
            TokenParts = [.. outer.TokenParts, .. tokenParts],
            RelyGuesses = [.. outer.RelyGuesses, .. guesses],
            Guards = [.. extended.Guards, .. tokens.SelectMany(heap => TokenRule.Guards(plan, extended, heap))],
            Implicit =
            [
                .. outer.Implicit,
                .. tokens.SelectMany(heap => TokenRule.Invariants(Tokens.Of(plan, world, heap, world.Now)!)),
            ],
            Shapes =
            [
                .. outer.Shapes,
                .. tokens.Select(heap => TokenRule.Axioms(Tokens.Of(plan, world, heap, world.Now)!)),
            ],
            RelyParts =
            [
                .. outer.RelyParts,
                .. extended.Relies.Skip(outer.Relies.Length).SelectMany(rely => Formula.Conjuncts(rely.Term)),
                .. guarded.SelectMany(guard => Ownership.RelyParts(extended, guard)),
                .. guesses.Select(guess => Formula.Implies(Literals.AsTerm(guess.Literal), guess.Holds)),
                .. ImplicitState
                    .Roots(plan, statics)
                    .Where(extended.Layout.ContainsKey)
                    .SelectMany(root => ImplicitFacts.RelyParts(plan, extended, root)),
                .. tokenParts.Select(each => each.Part),
            ],
        };
        extended = MoverRule.Extend(
            plan,
            extended with
            {
                UnderLocks = LockRule.UnderLocks(extended),
                Settled = [.. outer.Settled, .. SignalRule.Settled(plan, extended, outer)],
            }
        );
        RelyRule.Check(plan, extended, outer);
        foreach (Guard guard in guarded)
            Ownership.CheckGuard(plan, extended, guard);
        return extended;
    }

    /// <summary>An invariant that mentions <c>Me</c> must hold for each thread, whichever thread steps.</summary>
    static Term ForEveryThread(Term invariant, Term me)
    {
        Term thread = Term.Variable("thread@bound", me.Sort);
        return invariant.Variables().Contains(me)
            ? FiniteQuantifier.ForAll(thread, invariant.Substitute(me, thread))
            : invariant;
    }
}
