using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Of a lock, a client knows only which thread holds it through this instance. Entering is a step that waits until no
/// other does, and acquires; leaving is a step that releases. Only my own steps change whether I hold it.
/// If no clause relates the locks and what they guard to other state, that part of the program has no race and so is
/// sequentially consistent by itself; its accesses then need no further order.
/// </summary>
static class LockRule
{
    static readonly Term Capacities = Term.Variable("lock capacity", Sort.Within(DataType.Index.Range).Array());

    public static Term Capacity(Term gate) => Select(Capacities, gate);

    /// <summary>The entry of a lock that I hold. That of a free one is 0.</summary>
    public static Term Mine(Term thread) => Arithmetic.Add(thread, Arithmetic.Number(1));

    /// <summary>How often each lock's holder has entered it, less one.</summary>
    public static BookRoot Depths(BookRoot holders) =>
        holders with
        {
            Book = Book.Depths,
            Name = holders.Name + " depth",
        };

    /// <summary>The books of holders that the walk has for one kind of lock.</summary>
    public static IEnumerable<BookRoot> Books(Walk walk, LockKind kind) =>
        new[] { Holders(kind, true), Holders(kind, false) }.Where(book =>
            walk.IsShared(book) || walk.Path.Private.ContainsKey(book)
        );

    public static Term Holds(Walk walk, LockKind kind, Term gate) =>
        Or(Books(walk, kind).Select(book => Equal(Select(walk.Read(book).AsTerm(), gate), Mine(walk.World.Thread))));

    /// <summary>That I hold none of the locks that threads share, or none of one kind.</summary>
    public static Term HoldsNone(World world, ImmutableArray<Term> state, LockKind? kind = null) =>
        ForAll(
            Literals.Address,
            And(
                from each in kind is { } only
                    ? [only]
                    : new[] { LockKind.Monitor, LockKind.Lock, LockKind.Contract, LockKind.Cpu }
                from book in new[] { Holders(each, true), Holders(each, false) }
                where world.Layout.ContainsKey(book)
                select Not(Equal(Select(world.Content(book, state).AsTerm(), Literals.Address), Mine(world.Thread)))
            )
        );

    public static Term IsHeld(Walk walk, IsHeld query, Origin origin)
    {
        Term gate = walk.TermOf(query.Gate);
        if (walk.Runs(origin) && !walk.Plan.Type.IsVerified)
            return walk.Plan.Fresh("any", Sort.Bool);
        if (query.Cpus is { } cpus)
            CpuRule.CheckOnly(walk, cpus);
        ReferenceArrays.NoteLock(walk, gate);
        BookRoot holders = Holders(walk, query.Kind, gate);
        Term holder = Select(walk.Read(holders, origin).AsTerm(), gate);
        if (!query.ByMe)
            return Not(Equal(holder, Arithmetic.Zero));
        walk.AskedLocks.Add((holders, gate));
        // The runtime also counts what the caller entered by itself.
        return Or(
            Equal(holder, Mine(walk.World.Thread)),
            walk.Runs(origin) ? walk.Plan.Fresh("any", Sort.Bool) : False
        );
    }

    public static void Operate(Walk walk, LockOperation operation)
    {
        Origin origin = operation.Origin;
        if (!walk.IsReal(origin))
            throw RefusedException.Invalid("ghost code and specifications may not use locks");
        if (operation.ProvedUnder is { } model && !model.Covers(walk.Plan.Type.Model))
            throw RefusedException.Invalid(
                $"'{origin.Text}' is proved only under {model.Name}, which does not cover {walk.Plan.Type.Model.Name}"
            );
        if (operation.Kind != LockKind.Cpu)
            walk.DemandNotNull(walk.ValueOf(operation.Gate), origin);
        Term gate = walk.TermOf(operation.Gate),
            me = Mine(walk.World.Thread);
        ReferenceArrays.NoteLock(walk, gate);
        if (operation.Kind != LockKind.Cpu)
            OutsideCallRule.CheckLock(walk, operation.Kind, operation.Gate, origin);
        if (operation.Kind == LockKind.Contract && walk.Plan.Type.Lock is not null)
            walk.Establish(
                new(Rule.Precondition, $"'{origin.Text}' may be this very lock", origin.Span),
                "the lock's contract",
                Not(Equal(gate, walk.Plan.This))
            );
        BookRoot? holders = walk.Plan.Type.IsVerified ? Holders(walk, operation.Kind, gate) : null;
        Term Entry(BookRoot book) => Select(walk.Read(book).AsTerm(), gate);
        void Set(Term holder, Term depth)
        {
            walk.Write(holders!, gate, new Scalar(holder), origin);
            if (operation.Kind < LockKind.Contract)
                walk.Write(Depths(holders!), gate, new Scalar(depth), origin);
        }
        Term Depth() => operation.Kind >= LockKind.Contract ? Arithmetic.Zero : Entry(Depths(holders!));
        if (holders is not null && operation.Kind != LockKind.Cpu)
            CheckCaller(walk, operation, gate, Equal(Entry(holders), me));
        walk.Path = walk.Path with
        {
            Locks =
                walk.Path.Locks
                + operation.Action switch
                {
                    LockAction.Enter => 1,
                    LockAction.Exit => -1,
                    _ => 0,
                },
        };
        if (holders is not null)
            BlockingRule.UseLock(walk, operation);
        if (operation.Action is LockAction.Pulse or LockAction.PulseAll)
            SignalRule.Wake(walk, origin, LockKind.Monitor, operation.Gate, operation.Action == LockAction.PulseAll);

        Term kept = Arithmetic.Zero;
        if (
            operation.Action is LockAction.Exit or LockAction.Wait
            && Step(walk, operation, holders, gate, AccessKind.Write)
        )
        {
            kept = Depth();
            Term stays = operation.Action == LockAction.Exit ? Less(Arithmetic.Zero, kept) : False;
            Set(
                Ite(stays, me, Arithmetic.Zero),
                Ite(stays, Arithmetic.Subtract(kept, Arithmetic.Number(1)), Arithmetic.Zero)
            );
            BoundRule.GiveUp(walk, origin);
            LockOrderRule.GiveUp(walk, operation);
            if (operation is { Kind: LockKind.Contract, Action: LockAction.Exit })
                BlockingRule.Pass(walk, operation);
            SignalRule.FallAsleep(walk, operation);
        }
        if (
            holders is not null
            && operation is { Action: LockAction.Wait } or { Action: LockAction.Enter, GivesUp: false }
        )
            LockOrderRule.Take(walk, operation, gate);
        if (
            operation.Action is LockAction.Enter or LockAction.Wait
            && Step(walk, operation, holders, gate, AccessKind.Update)
        )
        {
            Term again = Equal(Entry(holders!), me);
            walk.Assume(And(Or(again, Equal(Entry(holders!), Arithmetic.Zero)), AtMost(Arithmetic.Zero, Depth())));
            Set(me, Ite(again, Arithmetic.Add(Depth(), Arithmetic.Number(1)), kept));
            SignalRule.WakeUp(walk, operation);
        }
    }

    public static IEnumerable<Term> RelyParts(World world, BookRoot holders)
    {
        Term gate = Literals.Address,
            before = Equal(Entry(holders, world.Old), Mine(world.Me));
        Term Entry(BookRoot book, ImmutableArray<Term> state) =>
            world.Layout.ContainsKey(book) ? Select(world.Content(book, state).AsTerm(), gate) : Arithmetic.Zero;
        return
        [
            ForAll(
                gate,
                And(
                    Equal(before, Equal(Entry(holders, world.Now), Mine(world.Me))),
                    Implies(before, Equal(Entry(Depths(holders), world.Old), Entry(Depths(holders), world.Now)))
                )
            ),
        ];
    }

    /// <summary>See <see cref="World.UnderLocks"/>.</summary>
    public static ImmutableHashSet<Term> UnderLocks(World world)
    {
        IEnumerable<Term> Of(params Book[] books) =>
            world
                .Layout.Where(each => each.Key is BookRoot root && books.Contains(root.Book))
                .SelectMany(each => each.Value.Terms());
        Func<Term, Term> now = world.In(world.Now);
        HashSet<Term> state = [.. world.Now.Except(Of(Book.Status, Book.Blocks))],
            locks = MoverRule.Locks(world);
        Term[] Mentioned(Term clause) => [.. clause.Variables().Select(now).Where(state.Contains)];
        ImmutableHashSet<Term> Under(bool withOneThreads) =>
            [
                .. locks,
                .. world
                    .Guards.Where(guard =>
                        MoverRule.IsLockLike(world, guard) && (withOneThreads || Mentioned(guard.Stated).Length > 0)
                    )
                    .SelectMany(guard => Ownership.Variables(world, guard.Guard)),
            ];
        Term[][] clauses =
        [
            .. world
                .Invariants.Concat(world.Relies)
                .Concat(world.Guarantees)
                .Select(clause => Mentioned(clause.Term))
                .Concat(
                    world.Guards.Select(guard =>
                        (Term[])[.. Mentioned(guard.Stated), .. Ownership.Variables(world, guard.Guard)]
                    )
                ),
        ];
        return new[] { Under(true).Union(Of(Book.Regions)), Under(true), Under(false) }.FirstOrDefault(under =>
            clauses.All(read => read.All(under.Contains) || !read.Any(under.Contains))
        )
            ?? [];
    }

    static void CheckCaller(Walk walk, LockOperation operation, Term gate, Term held)
    {
        Origin origin = operation.Origin;
        void Establish(string fault, Term goal) =>
            walk.Establish(
                new(
                    operation.Action == LockAction.Enter && goal == Not(held) ? Rule.LockOrder : Rule.Precondition,
                    fault,
                    origin.Span
                ),
                $"the use of '{origin.Text}' on line {origin.Span.Line}",
                goal
            );
        if (operation.Action != LockAction.Enter)
            Establish($"this thread may not hold '{origin.Text}' here", held);
        else if (operation.Kind == LockKind.Contract)
            Establish($"this thread may already hold '{origin.Text}', which is not reentrant", Not(held));
        if (operation.Kind == LockKind.Contract)
            OutsideCallRule.Check(walk, origin);
        // One object may be both a static lock and an instance's, with an entry in each book.
        foreach (
            BookRoot other in operation.Action == LockAction.Wait || operation.Kind == LockKind.Contract
                ? Books(walk, operation.Kind).Where(book => book != Holders(walk, operation.Kind, gate))
                : []
        )
            Establish(
                $"'{origin.Text}' may be a lock that this thread holds under another name",
                Not(Equal(Select(walk.Read(other).AsTerm(), gate), Mine(walk.World.Thread)))
            );
        if (operation.Thread is null)
            return;
        Establish(
            $"the id that '{origin.Text}' is given may not be this thread's; require it to be Me",
            Equal(walk.TermOf(operation.Thread), walk.World.Thread)
        );
        if (operation.Action != LockAction.Exit)
            Establish(
                $"this thread's id may not be below '{origin.Text}.Threads'",
                Less(walk.World.Thread, Capacity(gate))
            );
    }

    // The lock in a static field is one for all instances.
    static BookRoot Holders(Walk walk, LockKind kind, Term gate)
    {
        bool isStatic =
            kind != LockKind.Cpu
            && walk.World.Layout.Concat(walk.Path.Private)
                .Any(each =>
                    each.Key is FieldRoot { Field: { IsStatic: true, IsReadOnly: true } }
                    && each.Value is Scalar scalar
                    && scalar.Term == gate
                );
        return Holders(kind, isStatic);
    }

    public static BookRoot Holders(LockKind kind, bool isStatic) =>
        new(Book.Holders, $"{kind}{(isStatic ? ".static" : "")} holder", DataType.Word, isStatic);

    /// <summary>Records the access, and tells whether the lock is tracked.</summary>
    static bool Step(Walk walk, LockOperation operation, BookRoot? holders, Term gate, AccessKind kind)
    {
        bool shared = holders is not null && walk.IsShared(holders);
        Sharing sharing =
            holders is null ? Sharing.Foreign
            : shared && !walk.World.UnderLocks.Contains(walk.World.Layout[holders].AsTerm()) ? Sharing.Racy
            : Sharing.Private;
        string name = $"{operation.Kind} lock";
        // An ILock promises only to acquire. Inside another critical section, a reentrant lock may only count.
        bool mayWriteNothing =
            kind == AccessKind.Update
            && (
                operation.Kind == LockKind.Contract
                || (operation is { Kind: < LockKind.Contract, Action: LockAction.Enter } && walk.Path.Locks > 1)
            );
        bool isFixed = !walk.Plan.MixesInstances && walk.IsFixed(gate);
        int id = walk.Record(id => new Access(
            id,
            kind,
            kind == AccessKind.Write ? Strength.Volatile : Strength.LockEntry,
            sharing,
            name,
            mayWriteNothing ? "" : FormattableString.Invariant($"{name} {walk.Plan.NumberOf(gate)}"),
            isFixed,
            operation.Origin.Text,
            operation.Origin.Span,
            [],
            []
        ));
        if (shared)
        {
            walk.LearnOfLoops(Fact.LoopSharesState);
            if (kind == AccessKind.Update)
                MoverRule.Take(walk, id, operation.Origin);
            else
            {
                MoverRule.GiveUp(walk, id, operation.Origin, isLock: true);
                foreach (OpenStep step in walk.Path.Open)
                    walk.Atomic?.MayCommit(step.Event);
            }
        }
        return holders is not null;
    }
}
