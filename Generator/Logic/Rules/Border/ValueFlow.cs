using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Follows every value through all the code that some methods can run, until nothing more is learned. It ignores order,
/// branches and contracts, so no loop, call or other thread can make it lose sight of a value. An instruction that it
/// does not know is refused. This is a points-to analysis in Andersen's style.
/// </summary>
sealed class ValueFlow
{
    const int MostProcedures = 10_000;

    readonly CheckedType type;
    readonly HashSet<Procedure> entries = [];
    readonly HashSet<Procedure> reached = [];
    readonly HashSet<Instruction> lockUses = [];
    readonly PlaceHolders places;
    readonly ExpressionFlow expressions;

    /// <param name="calledFromOutside">The methods whose arguments come from outside, and whose results go there.</param>
    /// <param name="readFromOutside">The fields that outside code can read.</param>
    public ValueFlow(CheckedType type, IEnumerable<Method> calledFromOutside, IReadOnlyList<Field> readFromOutside)
    {
        this.type = type;
        places = new(type, Holdings);
        expressions = new(places, Holdings);
        foreach (Method method in calledFromOutside)
            Enter(method);

        int known;
        do
        {
            known = Holdings.Size + reached.Count;
            foreach (Procedure procedure in reached.ToArray())
                Follow(procedure);
            foreach (Field field in readFromOutside)
                Holdings.Copy(Holder.Of(field), Holder.Outside, field.Type, field.Span ?? type.Span);
            Holdings.OpenWhatHasCrossed();
        } while (Holdings.Size + reached.Count > known);
    }

    public Holdings Holdings { get; } = new();

    public IEnumerable<LockOperation> LockOperations => lockUses.OfType<LockOperation>();

    /// <summary>The <c>ref</c> parameters whose variables some code accesses atomically.</summary>
    public HashSet<Local> AtomicParameters { get; } = [];

    /// <summary>The instances of the type that its own code makes.</summary>
    public HashSet<Referent> OtherInstances { get; } = [];

    void Enter(Method method)
    {
        Procedure procedure = method.Procedure;
        entries.Add(procedure);
        reached.Add(procedure);

        bool isReceiver = !method.IsStatic;
        foreach (Local parameter in procedure.Body.Parameters)
        {
            Holder holder = Holder.Of(parameter);
            if (isReceiver)
                Holdings.Add(holder, [SelfReferent.Instance], parameter.Type, procedure.Span);
            else if (parameter.Type is ByRefType byRef)
                Holdings.Add(holder, [new VariableReferent(Holder.Outside, byRef.Target)], byRef, procedure.Span);
            else
                Holdings.Copy(Holder.Outside, holder, parameter.Type, procedure.Span);
            isReceiver = false;
        }
    }

    void Follow(Procedure procedure)
    {
        foreach (Local parameter in procedure.Body.Parameters.Where(each => each.Type is ByRefType))
            Holdings.Add(Holder.Of(parameter), [new ParameterReferent(parameter)], parameter.Type, procedure.Span);

        foreach (Block block in procedure.Body.Blocks)
        {
            Follow(block.Instructions, procedure);
            if (block.End is not Return { Value: { } result } exit)
                continue;

            Copy(result, Holder.ResultOf(procedure), exit.Origin);
            if (entries.Contains(procedure))
                Copy(result, Holder.Outside, exit.Origin);
        }
    }

    void Follow(ImmutableArray<Instruction> instructions, Procedure procedure)
    {
        foreach (Instruction instruction in instructions.Where(Runs))
            Follow(instruction, procedure);
    }

    static bool Runs(Instruction instruction) =>
        instruction.Origin.Mode == Mode.Real || instruction.Origin.Mode.HasFlag(Mode.Compiled);

    void Follow(Instruction instruction, Procedure procedure)
    {
        Origin origin = instruction.Origin;
        switch (instruction)
        {
            case Assign assign:
                expressions.Follow(assign);
                break;
            case Load load:
                NoteStrength(load.Place, load.Strength);
                Read(load.Place, load.Target, origin);
                break;
            case Store store:
                NoteStrength(store.Place, store.Strength);
                Write(places.Of(store.Place), store.Value, origin);
                break;
            case Update update:
                NoteStrength(update.Place, update.Strength);
                Read(update.Place, update.Target, origin);
                Write(places.Of(update.Place), update.Value, origin);
                break;
            case FillArray fill:
                Write(places.Behind(fill.Array), fill.Value, origin);
                break;
            case Leak leak:
                Copy(leak.Value, Holder.Outside, origin);
                break;
            case Call call when MakesAnotherInstance(call, procedure):
                OtherInstances.UnionWith(Holdings.In(Holder.Of(call.Arguments[0])));
                PassOut(call.Arguments.Skip(1), result: null, origin);
                break;
            case Call call:
                PassIn(call);
                break;
            case LayerCall call:
                PassOut(call.Arguments, call.Target, origin);
                break;
            case When guarded:
                Follow(guarded.Body, procedure);
                break;
            case LockOperation:
                lockUses.Add(instruction);
                break;
            case OutsideCall or Free or Signal or Sleep or CpuOperation or Fence or Gap or Raise or Demand or Refusal:
            case Assert or Assume or Mark or LoopClause or Bound or ListOperation:
                // These move no value.
                break;
            default:
                throw RefusedException.Unsupported($"RgCheck cannot tell where '{origin.Text}' takes its values");
        }
    }

    void Copy(Operand value, Holder target, Origin origin) =>
        Holdings.Copy(Holder.Of(value), target, value.Type, origin.Span);

    void NoteStrength(Place place, Strength strength)
    {
        if (strength >= Strength.Relaxed)
            AtomicParameters.UnionWith(places.Parameters(place).Select(each => each.Parameter));
    }

    void Read(Place place, Local target, Origin origin)
    {
        foreach (Holder source in places.Of(place))
            Holdings.Copy(source, Holder.Of(target), target.Type, origin.Span);
    }

    void Write(IEnumerable<Holder> targets, Operand value, Origin origin)
    {
        foreach (Holder target in targets)
            Copy(value, target, origin);
    }

    /// <summary>A constructor that calls another passes on its own receiver.</summary>
    bool MakesAnotherInstance(Call call, Procedure caller) =>
        type.Constructors.Any(constructor => constructor.Procedure == call.Callee)
        && call.Arguments[0] != caller.Body.Parameters.FirstOrDefault();

    void PassIn(Call call)
    {
        if (reached.Add(call.Callee) && reached.Count > MostProcedures)
            throw new RefusedException(Rule.Undecided, $"'{type.Name}' calls more than {MostProcedures} methods");

        // A method that is refused has no parameters.
        ImmutableArray<Local> parameters = call.Callee.Body.Parameters;
        for (int i = 0; i < Math.Min(parameters.Length, call.Arguments.Length); i++)
            Copy(call.Arguments[i], Holder.Of(parameters[i]), call.Origin);

        if (call.Target is { } result)
            Holdings.Copy(Holder.ResultOf(call.Callee), Holder.Of(result), result.Type, call.Origin.Span);
    }

    /// <summary>A call of code that has a proof of its own. It cannot keep a <c>ref</c>, only read and write through it.</summary>
    void PassOut(IEnumerable<Operand> arguments, Local? result, Origin origin)
    {
        foreach (Operand argument in arguments)
            Copy(argument, Holder.Outside, origin);

        if (result is not null)
            Holdings.Copy(Holder.Outside, Holder.Of(result), result.Type, origin.Span);
    }
}
