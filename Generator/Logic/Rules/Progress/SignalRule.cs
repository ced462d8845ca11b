using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Safety does not count on signals, but progress does. A book says what each thread sleeps on: a wait makes the entry as
/// it gives the lock up, and a signal clears one or all. Only the lock's holder writes the book. A thread that nobody holds
/// up is proved to be awake, so no wake-up is lost.
/// </summary>
static class SignalRule
{
    static readonly BookRoot Sleepers = new(Book.Sleepers, "sleeps on", new ObjectType("object"));

    public static Value SleepsOn(Walk walk, SleepsOn query, Origin origin) =>
        new Scalar(Select(walk.Read(Sleepers, origin).AsTerm(), walk.TermOf(query.Thread)));

    public static void FallAsleep(Walk walk, LockOperation operation)
    {
        if (operation.Action != LockAction.Wait || !IsTracked(walk))
            return;
        (PlanBuilder plan, Origin origin) = (walk.Plan, operation.Origin);
        if (
            LockName.Of(walk, operation.Kind, walk.TermOf(operation.Gate)) is not ({ IsArray: false } name, _)
            || (name.Field?.IsStatic == true && !plan.Type.Constructors.IsEmpty)
        )
            throw RefusedException.Unsupported(
                "a proof of progress can follow waits only on a lock in a readonly field of the instance"
            );
        plan.Knowledge.Learn(Fact.LockIsSleptOn, plan.Knowledge, name);
        if (Gate(plan) != name)
            throw RefusedException.Unsupported("a proof of progress can follow waits on only one lock of a type");
        walk.Write(Sleepers, walk.World.Thread, walk.ValueOf(operation.Condition ?? operation.Gate), origin);
        if (operation.GivesUp || !walk.ProvesProgress)
            return;

        StepRule.Close(walk);
        WaitRule.CheckOwnSteps(walk);
        PathState asleep = walk.Path;
        StepRule.Interfere(walk);

        // Critical sections end, so a thread that sleeps for ever sees the lock free.
        walk.Assume(
            And(
                LockRule
                    .Books(walk, name.Kind)
                    .Select(book =>
                        Equal(Select(walk.Read(book).AsTerm(), walk.TermOf(operation.Gate)), Arithmetic.Zero)
                    )
            )
        );
        Wait? wait = walk.Rounds.Select(round => round.Wait).FirstOrDefault();
        if (wait is not null)
        {
            walk.Prove(
                new(
                    Rule.WaitsForEver,
                    "this thread may sleep here although nothing holds it up, so a wake-up may be lost; say with SleepsOn, in the lock's invariant, who may sleep",
                    origin.Span,
                    wait.Origin.Span
                ),
                WaitRule.Claim(wait),
                Implies(
                    wait.In(walk.Path.Shared, And(wait.IsFree, wait.HasMeasure)),
                    Equal(Select(walk.Read(Sleepers).AsTerm(), walk.World.Thread), Arithmetic.Zero)
                )
            );
        }
        BlockingRule.Check(
            walk,
            new(Site.Here(walk, origin.Span), "this wait", False, False, wait),
            wait is null ? "put it in a loop that starts with WaitsFor" : "its WaitsFor has no measure"
        );
        walk.Path = asleep;
    }

    public static void WakeUp(Walk walk, LockOperation operation)
    {
        if (operation.Action == LockAction.Wait && IsTracked(walk))
            walk.Write(Sleepers, walk.World.Thread, new Scalar(Arithmetic.Zero), operation.Origin);
    }

    /// <param name="kind">Of the locks whose waiters it can wake.</param>
    public static void Wake(Walk walk, Origin origin, LockKind kind, Operand signalled, bool all)
    {
        if (!walk.IsReal(origin))
            throw RefusedException.Invalid("ghost code and specifications may not signal");
        if (
            !IsTracked(walk)
            || walk.Constructs
            || Gate(walk.Plan) is not { } name
            || name.Kind != kind
            || name.In(walk.Plan, walk.World) is not { } gate
        )
            return;
        if (!all && !HasOnlyMySleepers(walk.Plan, signalled))
            throw RefusedException.Unsupported(
                $"'{origin.Text}' may wake a thread of another instance or of other code; wake all, or signal an object that only this instance has"
            );

        Term condition = walk.TermOf(signalled);
        QuietRule.NoteContention(walk);

        // A signal from outside the lock may come just before the sleep, so it counts for nothing.
        Term holds = LockRule.Holds(walk, name.Kind, gate.AsTerm()),
            before = walk.Read(Sleepers).AsTerm(),
            after = walk.Plan.Fresh(Sleepers.Name, before.Sort);
        Term thread = Term.Variable("thread@bound", walk.Plan.Me.Sort),
            chosen = walk.Plan.Fresh("any", walk.Plan.Me.Sort),
            leaf = Literals.Leaf();
        Term Sleeps(Term each) => Equal(Select(before, each), condition);
        walk.Assume(
            all
                ? ForAll(leaf, Equal(Select(after, leaf), Ite(Sleeps(leaf), Arithmetic.Zero, Select(before, leaf))))
                : Or(Sleeps(chosen), FiniteQuantifier.ForAll(thread, Not(Sleeps(thread))))
        );
        walk.Replace(
            Sleepers,
            new Scalar(
                Ite(
                    holds,
                    all ? after : Store(before, chosen, Ite(Sleeps(chosen), Arithmetic.Zero, Select(before, chosen))),
                    before
                )
            ),
            origin
        );
    }

    public static IEnumerable<Term> RelyParts(PlanBuilder plan, World world) =>
        Gate(plan) is { } name
        && name.In(plan, world) is { } gate
        && LockRule.Holders(name.Kind, name.Field?.IsStatic == true) is var holders
        && world.Layout.ContainsKey(holders)
            ?
            [
                Implies(
                    Equal(Select(world.Content(holders, world.Old).AsTerm(), gate.AsTerm()), LockRule.Mine(world.Me)),
                    Equal(world.Content(Sleepers, world.Old).AsTerm(), world.Layout[Sleepers].AsTerm())
                ),
            ]
            : [];

    /// <summary>See <see cref="World.Settled"/>.</summary>
    public static IEnumerable<(string Literal, Term Holds)> Settled(PlanBuilder plan, World world, World outer)
    {
        HashSet<Term> holders =
        [
            .. world
                .Layout.Where(each => each.Key is BookRoot { Book: Book.Holders })
                .Select(each => each.Value.AsTerm()),
        ];
        var free = new Rewriter(term => term.Op == Op.Select && holders.Contains(term[0]) ? Arithmetic.Zero : null);
        return world
            .Invariants.Skip(outer.Invariants.Length)
            .Where(invariant =>
                invariant.Clause.IsLockInvariant && plan.Knowledge.Knows(Fact.TypeWaits, plan.Knowledge)
            )
            .Select(invariant => (plan.Lemma(Literals.Inferred(plan.NextId())).Name, free.Rewrite(invariant.Term)));
    }

    /// <summary>The book has the sleepers of one instance, so a signal for one thread counts only if there can be no others.</summary>
    static bool HasOnlyMySleepers(PlanBuilder plan, Operand signalled)
    {
        bool hasInstances = !plan.Type.Constructors.IsEmpty;
        return plan.Border.IsSelfOrHidden(signalled) && !(hasInstances && plan.Border.MayBeStatic(signalled));
    }

    static bool IsTracked(Walk walk) =>
        walk.Plan.Type.IsVerified
        && (walk.Plan.Progress.IsClaimed || walk.Plan.Knowledge.Knows(Fact.RootIsUsed, walk.Plan.Knowledge, Sleepers));

    static LockName? Gate(PlanBuilder plan) =>
        plan.Knowledge.About<LockName>(Fact.LockIsSleptOn, plan.Knowledge).FirstOrDefault();
}
