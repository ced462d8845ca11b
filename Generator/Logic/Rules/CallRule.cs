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
        if (mode != Mode.Real || !plan.Type.IsVerified || plan.Methods.FirstOrDefault(each => each.Procedure == call.Callee) is not { } method)
            return walk.Inline(call.Callee, arguments, mode);
        bool onThis = method.IsStatic || IsThis(walk, arguments[0]), constructs = plan.Type.Constructors.Contains(method);
        if (!onThis && !(constructs && !plan.MixesInstances && !plan.Type.IsStruct))
            throw RefusedException.Unsupported($"'{call.Origin.Text}' may be a call on another instance, and a proof covers only the state of 'this'");

        bool passesState = arguments.Skip(method.IsStatic ? 0 : 1).SelectMany(argument => argument.Leaves()).OfType<Pointer>()
            .Any(pointer => pointer.Options.Any(option => option.Target.Root is not (LocalRoot or ArgumentRoot)));
        foreach (Clause clause in passesState ? [] : method.Requires)
        {
            IReadOnlyList<Value> scope = walk.InScope(method, clause, arguments, walk.Path);
            walk.Establish(
                new(Rule.Precondition, $"the precondition '{clause.Text}' of '{method.Procedure.Name}' may not hold at this call", call.Origin.Span, clause.Span),
                $"the precondition on line {clause.Span.Line}",
                walk.Holds(clause, scope, walk.Path, scope));
        }
        if (passesState && !method.Requires.IsEmpty)
            throw RefusedException.Unsupported($"'{method.Procedure.Name}' has a precondition, so it cannot be passed a tracked array or a ref to shared memory");
        if (!onThis)
        {
            // The constructor has its own proof, and touches nothing of this instance.
            MayThrow(walk, method, () => { });
            return null;
        }
        bool inlined = !method.HasContract || walk.Constructs || passesState || (method.IsStatic && !walk.Frame.Stack().Any(frame => frame.Procedure == call.Callee) && walk.SeesInstance) || call.Target?.Type is ByRefType;
        return inlined ? walk.Inline(call.Callee, arguments, mode) : ByContract(walk, method, arguments, call.Origin);
    }

    public static string Frame(PlanBuilder plan, Method method, int part) => Literals.Inferred(plan.Methods.IndexOf(method), part);

    static bool IsThis(Walk walk, Value receiver) => receiver is Scalar scalar ? scalar.Term == walk.Plan.This : receiver is Pointer { Options: [{ Target.Root: SelfRoot }] };

    static Value? ByContract(Walk walk, Method method, Value[] arguments, Origin origin)
    {
        PlanBuilder plan = walk.Plan;
        plan.Knowledge.Learn(Fact.MethodIsCalled, method.Procedure);
        walk.LearnOfLoops(Fact.LoopSharesState);
        StepRule.Close(walk);
        PathState before = walk.Path;
        int returned = plan.NextId(), threw = plan.NextId();
        int call = walk.Record(id => new CallEvent(id, plan.Methods.IndexOf(method), returned, threw));
        walk.Events.Add(new Waypoint(returned), [call]);
        walk.Events.Add(new Waypoint(threw), [call]);

        StepRule.Forget(walk);
        // A static method has no lemma for a part about the instance, so that part is not assumed.
        walk.Assume(walk.World.Rely(before.Shared, walk.Path.Shared, part => Literals.AsTerm(Frame(plan, method, part))));
        foreach ((Local parameter, Value argument) in method.Procedure.Body.Parameters.Zip(arguments, (p, a) => (p, a)).Skip(method.IsStatic ? 0 : 1))
        {
            if (parameter.Type is ByRefType { IsReadOnly: false, Target: var type })
                walk.Cases(((Pointer)argument).Options, target => Overwrite(walk, new(target, type, AccessKind.Write, Strength.Plain, origin)));
        }
        void Resume(int waypoint)
        {
            walk.Path = walk.Path with { Frontier = [waypoint] };
            StepRule.BeginGhost(walk, waypoint);
        }
        MayThrow(walk, method, () => Resume(threw));
        Resume(returned);

        Value? result = method.Result is { } resultType ? plan.Fresh("result", resultType) : null;
        foreach (Clause clause in method.Ensures)
            walk.Assume(ContractRule.Postcondition(walk, method, clause, arguments, before, result));
        return result;
    }

    static Value? Overwrite(Walk walk, Use use)
    {
        walk.Write(use, walk.Plan.Fresh("written", use.Type));
        return null;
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
