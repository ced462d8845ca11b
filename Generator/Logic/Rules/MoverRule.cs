using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Lipton's reduction, by which a critical section costs one step. An access to what I own by a lock, a CPU or a token
/// commutes with every step of another thread. Taking a lock or a new token can be put off past such a step, and giving
/// one up can be brought forward. So a run of takings, owned accesses and then givings may count as one step.
/// That holds only as long as nothing looks at the states in between. So what a clause can see keeps its own step, unless
/// <see cref="LockInvariantRule"/> excuses it; and so does an assertion, or ghost code on unguarded state.
/// </summary>
static class MoverRule
{
    /// <summary>Whether only locks and tokens decide who meets the guard.</summary>
    public static bool IsLockLike(World world, GuardTemplate guard) =>
        !guard.Guard.AllowsRaces && guard.Stated.Variables().Intersect(world.Now).All(Locks(world).Contains);

    public static HashSet<Term> Locks(World world) =>
        [
            .. world
                .Layout.Where(each =>
                    each.Key is BookRoot { Book: Book.Holders or Book.Depths or Book.Sleepers or Book.Tokens }
                )
                .SelectMany(each => each.Value.Terms()),
        ];

    public static World Extend(PlanBuilder plan, World world)
    {
        Func<Term, Term> now = world.In(world.Now);
        HashSet<Term> seen =
        [
            .. world
                .Invariants.Where(each => !each.Clause.IsLockInvariant)
                .Concat(world.Relies)
                .Concat(world.Guarantees)
                .Select(clause => clause.Term)
                .Concat(world.Guards.Where(guard => !IsLockLike(world, guard)).Select(guard => guard.Stated))
                .SelectMany(clause => clause.Variables())
                .Select(now),
            .. LockInvariantRule.Exposed(world),
        ];
        static bool HasTokens(Guard guard) =>
            (guard.Heap ?? ((guard.Field.Type as ArrayType)?.Element ?? guard.Field.Type).PointsInto)?.Tokens
                is not null;
        if (
            world.Guards.FirstOrDefault(guard =>
                HasTokens(guard.Guard) && Ownership.Variables(world, guard.Guard).Any(seen.Contains)
            ) is
            { } watched
        )
            plan.Findings.Add(
                new(
                    Rule.InvalidAnnotation,
                    $"'{watched.Guard.Field.Name}' belongs to a token or keeps one, so of the type's clauses only a lock invariant can speak of it, and only that of its own lock",
                    plan.Type.Span
                )
            );
        IEnumerable<Term> ledgers = world
            .Layout.Where(each => each.Key is BookRoot { Book: Book.Status, Subject: Heap { Tokens: not null } })
            .SelectMany(each => each.Value.Terms());
        return world with
        {
            Movers =
            [
                .. world
                    .Guards.Where(guard =>
                        IsLockLike(world, guard)
                        && (
                            HasTokens(guard.Guard)
                            || (world.Guarantees.IsEmpty && !Ownership.Variables(world, guard.Guard).Any(seen.Contains))
                        )
                    )
                    .Select(guard => guard.Guard.Field),
            ],
            LocksMove =
                world.Guarantees.IsEmpty
                && !world.UnderLocks.IsEmpty
                && !Locks(world).Concat(ledgers).Intersect(world.Now).Any(seen.Contains),
        };
    }

    public static bool Joins(Walk walk, Location location) =>
        !walk.Path.Open.IsEmpty && Ownership.FieldOf(location) is { } field && walk.World.Movers.Contains(field);

    public static void Join(Walk walk, Use use) =>
        Change(walk, step =>
            step with
            {
                Origin =
                    use.Kind == Memory.AccessKind.Read || step.HasGivenUp || step.IsOfAnAccess
                        ? step.Origin
                        : use.Origin,
                HasMovers = true,
            }
        );

    /// <summary>A call that may never return cannot join a step that other threads can already see.</summary>
    public static void MayWait(Walk walk, Location location)
    {
        if (!Joins(walk, location) || walk.Path.Open.All(step => step.CanTake || step.Origin is null))
            return;
        StepRule.Close(walk);
        StepRule.BeginGhost(walk, walk.Record(id => new Conditions.Waypoint(id)), hasMovers: true);
    }

    public static void Take(Walk walk, int access, Origin origin)
    {
        if (!walk.World.LocksMove || walk.Path.Open.IsEmpty || walk.Path.Open.Any(step => !step.CanTake))
            StepRule.Begin(walk, access, origin);
        walk.Atomic?.CheckPending(origin.Span);
        Change(walk, step =>
            step with
            {
                Origin = origin,
                HasMovers = walk.World.LocksMove,
                CanTake = true,
                IsOfAnAccess = false,
            }
        );
    }

    /// <param name="isLock">Whether the step's faults belong here, as those of a lock invariant do.</param>
    public static void GiveUp(Walk walk, int access, Origin origin, bool isLock)
    {
        // An exit at which a call may take effect cannot be brought forward.
        if (
            walk.World.LocksMove
            && !walk.Path.Open.IsEmpty
            && !(isLock && walk.Atomic is { TakesAnyStep: false } && walk.Path.Open.Any(step => !step.CanTake))
        )
            Change(walk, step =>
                step with
                {
                    Origin = step.HasGivenUp && !isLock ? step.Origin : origin,
                    HasMovers = true,
                    HasGivenUp = true,
                    CanTake = false,
                }
            );
        else
            StepRule.Begin(walk, access, origin);
    }

    /// <summary>
    /// A method's first step may take locks, because its precondition is stable. But then its first state is not the one
    /// in which it was called, so nothing may compare the two.
    /// </summary>
    public static void Start(Walk walk, Method method) =>
        Change(walk, step =>
            step with
            {
                CanTake =
                    !walk.Plan.Knowledge.Knows(Fact.MethodIsCalled, method.Procedure)
                    && !walk.Plan.Knowledge.Knows(Fact.MethodUsesOld, method.Procedure)
                    && method.Ensures.IsEmpty,
            }
        );

    /// <summary>Before ghost code or an assertion uses shared state.</summary>
    /// <param name="location">Null for state that no field declares.</param>
    /// <param name="isAlone">Whether the code uses only state that no clause relates to a race, so that it need not wait for other threads.</param>
    public static void Look(Walk walk, Origin origin, Location? location, bool isAlone = false)
    {
        if (walk.ModeOf(origin).HasFlag(Mode.Old) && walk.IsInBody && walk.World.LocksMove)
            walk.Plan.Knowledge.Learn(Fact.MethodUsesOld, walk.Procedure);
        if (
            walk.Depth > 0
            || walk.IsReal(origin)
            || (
                location is not null
                && (!walk.World.CanChange(location) || (origin.Mode != Mode.Specification && Joins(walk, location)))
            )
        )
            return;
        if (walk.Path.Open.Any(step => step.HasMovers))
        {
            StepRule.Close(walk);
            if (!isAlone)
                StepRule.Interfere(walk);
            StepRule.BeginGhost(walk, walk.Record(id => new Conditions.Waypoint(id)));
        }
        Change(walk, step => step with { CanTake = false });
    }

    static void Change(Walk walk, Func<OpenStep, OpenStep> change) =>
        walk.Path = walk.Path with { Open = [.. walk.Path.Open.Select(change)] };
}
