using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A method starts from any state that meets the invariants and its precondition, and proves its postcondition at each
/// return. Both are stable under the rely, so they still hold however long the caller waits before and after the call.
/// </summary>
static class ContractRule
{
    /// <summary>Makes up any arguments, and assumes the precondition in the current state.</summary>
    public static IReadOnlyList<Value> Admit(Walk walk, Method method)
    {
        Value[] arguments =
        [
            .. method.Procedure.Body.Parameters.Select((parameter, i) => Argument(walk, method, parameter, i)),
        ];
        foreach (Clause clause in method.Requires)
        {
            Term required = Precondition(walk, method, clause, arguments);
            ThreadIdRule.NotePrecondition(walk, method, required);
            walk.Assume(required);
        }
        walk.Assume(Formula.And(RegionRule.IsInNone(walk), new HeldLocksRule(walk, method, arguments).Precondition));
        return arguments;
    }

    /// <summary>Walks the method's body, and gives its exits with their steps closed.</summary>
    public static (List<PathState> Returned, List<PathState> Threw) Prove(Walk walk, Method method)
    {
        PlanBuilder plan = walk.Plan;
        walk.Method = method;
        StepRule.Forget(walk);
        IReadOnlyList<Value> arguments = Admit(walk, method);
        PathState entry = walk.Path;
        HashSet<Term> equalToMe =
        [
            .. Formula
                .Flatten(entry.Facts)
                .Where(fact => fact.Op == Op.Equal && fact.Arguments.Contains(walk.World.Thread))
                .SelectMany(fact => fact.Arguments),
        ];
        walk.NamesOfMe =
        [
            .. arguments
                .OfType<Scalar>()
                .Select(argument => argument.Term)
                .Where(term => term.Range is not null && equalToMe.Contains(term)),
        ];
        (var locks, var hands) = (new HeldLocksRule(walk, method, arguments), new HandsRule(walk, method, arguments));
        TrackedReferences.CheckParameters(walk, method);
        OutsideCallRule.CheckKeptLocks(walk, method, locks);
        if (walk.Proves && !method.Requires.IsEmpty)
        {
            plan.Covers.Add(
                new(
                    new(
                        Rule.Vacuous,
                        $"the precondition of '{method.Procedure.Name}' can never hold, so its body is not checked",
                        method.Requires[0].Span
                    ),
                    walk.World.Background,
                    entry.Given
                )
            );
            CheckStable(walk, method, "precondition", method.Requires, clause =>
                Precondition(walk, method, clause, arguments)
            );
        }
        CheckPostconditionStable(walk, method, arguments, locks);

        walk.Path = entry with { Frontier = [walk.Events.Entry], Locks = locks.IsSilent ? 0 : int.MaxValue / 2 };
        walk.Atomic = method.Atomics.IsEmpty ? null : new(walk, method, arguments, locks.NamesAny);
        StepRule.BeginGhost(walk, walk.Events.Entry);
        QueuedLockRule.CriticalSection(walk, method, LockAction.Exit);
        BoundRule.Start(walk);
        var frame = new Frame(method.Procedure, null, Mode.Real, Interpreter.Bind(entry, method.Procedure, arguments));
        MoverRule.Start(walk, method);
        walk.IsInBody = true;
        walk.Run(frame, arguments);
        walk.IsInBody = false;
        if (frame.Escaped.Count > 0)
            plan.Knowledge.Learn(Fact.MethodThrows, method.Procedure);

        PathState Leave(PathState path, int waypoint)
        {
            walk.Path = path;
            StepRule.Close(walk);
            if (waypoint == walk.Events.Returned)
                QueuedLockRule.CriticalSection(walk, method, LockAction.Enter);
            walk.Events.Link(walk.Path.Frontier, waypoint);
            return walk.Path;
        }
        List<PathState> returned =
        [
            .. frame.Returns.Select(exit =>
            {
                PathState path = Leave(exit.Path, walk.Events.Returned);
                if (method.IsEntry || method.HasContract)
                    TrackedReferences.CheckResult(walk, method, exit);
                locks.Prove(method, entry, exit.Origin.Span, exit.Result);
                walk.Atomic?.CheckReturn(exit);
                foreach (Clause clause in method.Ensures)
                {
                    walk.Prove(
                        new(
                            Rule.Postcondition,
                            $"the postcondition '{clause.Text}' (line {clause.Span.Line}) may not hold when '{method.Procedure.Name}' returns here",
                            exit.Origin.Span,
                            clause.Span
                        ),
                        $"the postcondition on line {clause.Span.Line}",
                        Postcondition(walk, method, clause, arguments, entry, exit.Result)
                    );
                }
                hands.Prove(exit.Result, threw: false, exit.Origin.Span);
                if (!method.IsTeardown)
                    TokenRule.CheckAlone(walk, exit.Origin.Span);
                return path;
            }),
        ];
        List<PathState> threw = [.. frame.Escaped.Select(path => Leave(path, walk.Events.Threw))];
        walk.Path = PathState.Join(threw);
        if (!walk.Path.IsDead)
        {
            locks.Prove(method, entry, null, null);
            QueuedLockRule.CheckThrow(walk, method);
            walk.Atomic?.CheckThrow();
            if (!walk.Constructs)
                hands.Prove(null, threw: true, method.Procedure.Span);
        }
        if (plan.Knowledge.Knows(Fact.MethodIsCalled, method.Procedure))
            GuessFrame(walk, method, entry, PathState.Join([.. returned, .. threw]));
        walk.Path = PathState.Join([.. returned, .. threw]);
        QueuedLockRule.CheckOtherEntry(walk, method, entry);
        BoundRule.End(walk);
        HelperRule.NoteEnd(walk, method, entry);
        return (returned, threw);
    }

    /// <summary>Parameters passed by value stand for what the caller passed, whatever the method assigned to them.</summary>
    public static Term Postcondition(
        Walk walk,
        Method method,
        Clause clause,
        IReadOnlyList<Value> arguments,
        PathState entry,
        Value? result
    ) =>
        walk.Holds(
            clause,
            walk.InScope(method, clause, arguments, walk.Path),
            entry,
            walk.InScope(method, clause, arguments, entry),
            result is not null && method.Result is { } type ? (result, type) : null
        );

    static Term Precondition(Walk walk, Method method, Clause clause, IReadOnlyList<Value> arguments) =>
        Postcondition(walk, method, clause, arguments, walk.Path, null);

    static Value Argument(Walk walk, Method method, Local parameter, int position)
    {
        bool verified = walk.Plan.Type.IsVerified,
            receiver = position == 0 && !method.IsStatic;
        if (parameter.Type is not ByRefType byRef)
            return receiver ? new Scalar(walk.Plan.This) : walk.Plan.Fresh(parameter.Name, parameter.Type);
        if (receiver)
            return Pointer.To(new(new SelfRoot()));
        if (!verified && !method.OutParameters.Contains(position))
            return Pointer.To(new(new ForeignRoot("", walk.Plan.Fresh(parameter.Name, Value.NotNull))));
        var root = new ArgumentRoot(parameter, method.OutParameters.Contains(position));
        walk.Path = walk.Path.Set(root, walk.Plan.Fresh(parameter.Name, byRef.Target));
        return Pointer.To(new(root));
    }

    static void CheckPostconditionStable(Walk walk, Method method, IReadOnlyList<Value> arguments, HeldLocksRule locks)
    {
        if (method.Ensures.IsEmpty)
            return;
        PathState entry = walk.Path;
        StepRule.Forget(walk);
        foreach (
            ArgumentRoot root in arguments
                .OfType<Pointer>()
                .Select(pointer => pointer.Options[0].Target.Root)
                .OfType<ArgumentRoot>()
        )
            walk.Path = walk.Path.Set(
                root,
                walk.Plan.Fresh(root.Parameter.Name, ((ByRefType)root.Parameter.Type).Target)
            );
        Value? result = locks.Result;
        Term Holds(Clause clause) => Postcondition(walk, method, clause, arguments, entry, result);
        walk.Assume(
            Formula.And(
                method
                    .Ensures.Select(Holds)
                    .Append(RegionRule.IsInNone(walk))
                    .Append(locks.Postcondition(entry, threw: false))
            )
        );
        CheckStable(walk, method, "postcondition", method.Ensures, Holds);
    }

    static void CheckStable(
        Walk walk,
        Method method,
        string noun,
        ImmutableArray<Clause> clauses,
        Func<Clause, Term> holds
    )
    {
        PathState start = walk.Path;
        StepRule.Interfere(walk);
        foreach (Clause clause in clauses)
        {
            walk.Prove(
                new(
                    Rule.Unstable,
                    $"the {noun} '{clause.Text}' of '{method.Procedure.Name}' is not stable: the rely lets another thread make it false",
                    clause.Span
                ),
                $"the {noun} on line {clause.Span.Line}",
                holds(clause)
            );
        }
        walk.Path = start;
    }

    static void GuessFrame(Walk walk, Method method, PathState entry, PathState exit)
    {
        if (exit.IsDead)
            return;
        foreach (
            (Term kept, int part) in walk
                .World.RelyParts.Select(walk.World.Between(entry.Shared, exit.Shared))
                .Select((kept, part) => (kept, part))
        )
        {
            if (walk.World.TokenParts.All(each => each.Part != walk.World.RelyParts[part]))
                walk.Plan.Guess(CallRule.Frame(walk.Plan, method, part), exit.Given, kept);
        }
    }
}
