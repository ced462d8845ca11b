using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A call of a method with a contract proves the precondition, and goes on from any state that meets the invariants,
/// the postcondition, and those parts of the rely that the method is proved to keep from entry to exit. The method's
/// own proof covers its steps. Any other call is inlined, as is one that passes verified state by reference, which
/// the method's own proof takes for foreign.
/// </summary>
static class CallRule
{
    public static Value? Call(Walk walk, Call call)
    {
        Value[] arguments = [.. call.Arguments.Select(walk.ValueOf)];
        Mode mode = walk.ModeOf(call.Origin);
        PlanBuilder plan = walk.Plan;
        if (mode != Mode.Real || !plan.Type.IsVerified)
            return walk.Inline(call.Callee, arguments, mode, call.Origin.Span);
        if (plan.Methods.FirstOrDefault(each => each.Procedure == call.Callee) is not { } method)
        {
            OutsideCallRule.CheckCallee(plan.Type, call.Callee);
            return call.Callee.HasPrecondition
                ? throw RefusedException.Unsupported(
                    $"the precondition of '{call.Callee.Name}' cannot be checked here, because it belongs to another type or to other type arguments"
                )
                : walk.Inline(call.Callee, arguments, mode, call.Origin.Span);
        }
        if (method.IsTeardown)
            throw RefusedException.Unsupported(
                $"'{call.Callee.Name}' is a [Teardown], and the proof cannot know that no other call is running"
            );
        bool onThis = method.IsStatic || IsThis(walk, arguments[0]);
        if (!onThis && !plan.Type.Constructors.Contains(method))
            throw RefusedException.Unsupported(
                $"'{call.Origin.Text}' may be a call on another instance, and a proof covers only the state of 'this'"
            );

        bool passesState = Passed(method, arguments).Any(each => LeadsToState(walk, each.Type, each.Value));
        CheckPrecondition(walk, method, arguments, call.Origin);
        if (!onThis)
            return ConstructAnother(walk, method, arguments, passesState, call.Origin);
        bool inlined =
            !method.HasContract
            || walk.Constructs
            || passesState
            || call.Target?.Type is ByRefType
            || RegionRule.MayBeInOne(walk)
            || walk.Atomic is not null
            || !method.Atomics.IsEmpty
            || BoundRule.IsInMethod(walk)
            || (
                (
                    (method.IsStatic && (walk.SeesInstance || HandsRule.PassesTokens(method)))
                    || walk.Rounds.Count > 0
                    || !ContractSuffices(walk, method, arguments)
                ) && !walk.Frame.Stack().Any(frame => frame.Procedure == call.Callee)
            );
        return inlined
            ? walk.Inline(call.Callee, arguments, mode, call.Origin.Span)
            : ByContract(walk, method, arguments, call.Origin);
    }

    public static string Frame(PlanBuilder plan, Method method, int part) =>
        Literals.Inferred(plan.Methods.IndexOf(method), part);

    // A contract that names no lock is for callers that hold none. With tokens, it cannot say what becomes of those under a lock.
    static bool ContractSuffices(Walk walk, Method method, Value[] arguments) =>
        new HeldLocksRule(walk, method, arguments) is var locks && walk.World.TokenParts.IsEmpty
            ? !locks.IsSilent
            : !locks.NamesAny
                && (walk.Path.Locks == 0 || !locks.IsSilent)
                && new HandsRule(walk, method, arguments).Suffices;

    /// <summary>Whether the method's own proof would be wrong to take the argument for its caller's own variable, or for foreign.</summary>
    static bool LeadsToState(Walk walk, DataType type, Value argument)
    {
        if (type is ByRefType byRef)
        {
            return !IsPrivate(walk, (Pointer)argument)
                || TrackedReferences.IsTracked(walk.Peek(argument, byRef.Target, walk.Path));
        }

        return argument
            .Leaves(type)
            .Any(leaf => leaf.Value is not Scalar || IsUntypedAddress(walk, leaf.Value, leaf.Type));
    }

    static bool IsUntypedAddress(Walk walk, Value value, DataType type) =>
        type.PointsInto is null && HeapRule.HeapsOf(walk.Plan, value.AsTerm()).Any();

    static bool IsThis(Walk walk, Value receiver) =>
        receiver is Scalar scalar
            ? scalar.Term == walk.Plan.This
            : receiver is Pointer { Options: [{ Target.Root: SelfRoot }] };

    static bool IsPrivate(Walk walk, Pointer pointer) =>
        pointer.Options.All(option =>
            option.Target.Root is LocalRoot
            || (option.Target.Root is ArgumentRoot root && !walk.Plan.Border.IsUsedAtomically(root.Parameter))
        );

    static IEnumerable<(DataType Type, Value Value)> Passed(Method method, Value[] arguments) =>
        method
            .Procedure.Body.Parameters.Zip(arguments, (parameter, argument) => (parameter.Type, argument))
            .Skip(method.IsStatic ? 0 : 1);

    static void CheckPrecondition(Walk walk, Method method, Value[] arguments, Origin origin)
    {
        foreach (Clause clause in method.Requires)
        {
            if (Passed(method, arguments).Any(each => each.Type is ByRefType && !IsPrivate(walk, (Pointer)each.Value)))
                throw RefusedException.Unsupported(
                    $"'{method.Procedure.Name}' has a precondition, so it can be passed a ref only to a local variable"
                );
            IReadOnlyList<Value> scope = walk.InScope(method, clause, arguments, walk.Path);
            walk.Establish(
                new(
                    Rule.Precondition,
                    $"the precondition '{clause.Text}' of '{method.Procedure.Name}' may not hold at this call",
                    origin.Span,
                    clause.Span
                ),
                $"the precondition on line {clause.Span.Line}",
                walk.Holds(clause, scope, walk.Path, scope)
            );
        }
    }

    /// <summary>The constructor has its own proof. It is passed nothing that is tracked, so it changes nothing here but its ref arguments.</summary>
    static Value? ConstructAnother(Walk walk, Method constructor, Value[] arguments, bool passesState, Origin origin)
    {
        Knowledge knowledge = walk.Plan.Knowledge;
        bool staticsAreUnfinished = walk.Path.Private.Keys.Any(root => root is FieldRoot { Field.IsStatic: true });
        if (
            knowledge.Knows(
                staticsAreUnfinished ? Fact.ConstructorUsesStatics : Fact.ConstructorUsesChangingStatics,
                knowledge
            )
        )
            throw RefusedException.Unsupported(
                $"'{origin.Text}' cannot be checked here, because a constructor uses static fields that are not yet set up, or that change"
            );
        if (passesState || walk.Plan.Type.IsStruct)
            throw RefusedException.Unsupported(
                $"'{origin.Text}' makes another instance from tracked state, and a proof covers only the state of 'this'"
            );
        OutsideCallRule.CheckUnrelated(walk, origin);
        BlockingRule.CallOut(walk, origin, Promise.None);
        OverwriteRefs(walk, constructor, arguments, origin);
        MayThrow(walk, constructor, () => { });
        return null;
    }

    static Value? ByContract(Walk walk, Method method, Value[] arguments, Origin origin)
    {
        PlanBuilder plan = walk.Plan;
        plan.Knowledge.Learn(Fact.MethodIsCalled, method.Procedure);
        walk.Events.ChangesState = true;
        walk.LearnOfLoops(Fact.LoopSharesState);
        var locks = new HeldLocksRule(walk, method, arguments);
        if (locks.Precondition is { IsTrue: false } unheld)
            walk.Establish(
                new(
                    Rule.Precondition,
                    $"this thread may hold a lock in a way that the contract of '{method.Procedure.Name}' does not allow",
                    origin.Span
                ),
                "the locking",
                unheld
            );
        StepRule.Close(walk);
        BlockingRule.CallByContract(walk, method, origin);
        (PathState before, var hands) = (walk.Path, new HandsRule(walk, method, arguments));
        int returned = plan.NextId(),
            threw = plan.NextId();
        int call = walk.Record(id => new CallEvent(id, plan.Methods.IndexOf(method), returned, threw));
        walk.Events.Add(new Waypoint(returned), [call]);
        walk.Events.Add(new Waypoint(threw), [call]);

        StepRule.Forget(walk);
        // A static method has no lemma for a part about the instance, so that part is not assumed.
        walk.Assume(
            walk.World.Rely(before.Shared, walk.Path.Shared, part => Literals.AsTerm(Frame(plan, method, part)))
        );
        void Resume(int waypoint)
        {
            walk.Path = walk.Path with { Frontier = [waypoint] };
            StepRule.BeginGhost(walk, waypoint);
            walk.Assume(Formula.And(RegionRule.IsInNone(walk), locks.Postcondition(before, waypoint == threw)));
            OverwriteRefs(walk, method, arguments, origin);
        }
        MayThrow(walk, method, () =>
        {
            Resume(threw);
            hands.Assume(null, threw: true);
        });
        Resume(returned);

        Value? result = locks.Result;
        foreach (Clause clause in method.Ensures)
            walk.Assume(ContractRule.Postcondition(walk, method, clause, arguments, before, result));
        hands.Assume(result, threw: false);
        return result;
    }

    public static void OverwriteRefs(Walk walk, Method method, Value[] arguments, Origin origin)
    {
        foreach ((DataType type, Value argument) in Passed(method, arguments))
        {
            if (type is not ByRefType { IsReadOnly: false, Target: var target })
                continue;
            walk.Cases(((Pointer)argument).Options, location =>
            {
                walk.Write(
                    new(location, target, AccessKind.Write, Strength.Plain, origin),
                    walk.Plan.Fresh("written", target)
                );
                return null;
            });
        }
        // Whatever the callee stores in foreign memory may land in a variable that my own caller passed by reference.
        if (walk.Plan.Knowledge.Knows(Fact.MethodWritesForeign, method.Procedure))
            CallerVariables.MayHaveChanged(walk);
    }

    static void MayThrow(Walk walk, Method method, Action resume)
    {
        if (!walk.Plan.Knowledge.Knows(Fact.MethodThrows, method.Procedure))
            return;
        PathState start = walk.Path;
        Term throws = walk.Plan.Fresh("throws", Sort.Bool);
        walk.Path = start.Where(throws);
        resume();
        walk.Frame.Raised.Add(walk.Path);
        walk.Path = start.Where(Formula.Not(throws));
    }
}
