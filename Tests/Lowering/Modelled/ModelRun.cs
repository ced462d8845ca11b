using System.Collections.Immutable;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering.Modelled;

/// <summary>A plain interpreter of the program model. It leaves out the code that the compiler drops.</summary>
sealed class ModelRun
{
    const int MostBlocks = 20_000;
    const int DeepestCall = 100;

    readonly Follower follower;
    readonly ModelMemory memory;
    readonly Evaluation evaluation;
    int blocks;

    public ModelRun(Follower follower)
    {
        this.follower = follower;
        memory = new(follower);
        evaluation = new(follower, memory);
    }

    /// <summary>The result, with its type if there is one; null if the procedure throws.</summary>
    public (Value Value, DataType? Type)? Call(Procedure procedure, IEnumerable<Value> arguments)
    {
        if (evaluation.Calls.Count == DeepestCall)
            throw follower.Stops(Verdict.AgreesInPart, "the calls are nested deeply");

        evaluation.Calls.Add((procedure, new() { StartsAsDefault = false }));
        foreach ((Local parameter, Value argument) in procedure.Body.Parameters.Zip(arguments))
            evaluation.Set(parameter, argument);
        var result = Run(procedure.Body.Blocks);
        evaluation.Calls.RemoveAt(evaluation.Calls.Count - 1);
        return result;
    }

    static bool IsCompiled(Origin origin) => origin.Mode == Mode.Real || origin.Mode.HasFlag(Mode.Compiled);

    static bool IsDropped(Instruction instruction) => instruction is not Refusal && !IsCompiled(instruction.Origin);

    (Value, DataType?)? Run(ImmutableArray<Block> body)
    {
        for (int? next = 0; next is { } index; )
        {
            if (++blocks > MostBlocks)
            {
                follower.StopIfCut();
                throw follower.Differs("the model does not end");
            }

            Block block = body[index];
            switch (Execute(block.Instructions) ? block.End : new Unwind())
            {
                case Jump jump:
                    next = jump.Target;
                    break;
                case Branch branch:
                    Value condition = IsCompiled(branch.Origin) ? evaluation.ValueOf(branch.Condition) : new Open();
                    next = evaluation.Computations.IsTrue(condition) ? branch.Then : branch.Otherwise;
                    break;
                case Return exit:
                    return (exit.Value is null ? Value.Zero : evaluation.ValueOf(exit.Value), exit.Value?.Type);
                default:
                    next = block.OnThrow;
                    break;
            }
        }
        return null;
    }

    /// <summary>False if one of them throws.</summary>
    bool Execute(ImmutableArray<Instruction> instructions) =>
        instructions.All(instruction => IsDropped(instruction) || Execute(instruction));

    bool Execute(Instruction instruction)
    {
        switch (instruction)
        {
            case Raise:
                return false;
            case When guarded:
                return !IsTrue(guarded.Condition) || Execute(guarded.Body);
            case Call call:
                var result = Call(call.Callee, [.. call.Arguments.Select(evaluation.ValueOf)]);
                if (result is { } returned)
                    evaluation.Set(call.Target, returned.Value);
                return result is not null;
            default:
                Perform(instruction);
                return true;
        }
    }

    void Perform(Instruction instruction)
    {
        switch (instruction)
        {
            case Assign assign:
                evaluation.Set(assign.Target, evaluation.Evaluate(assign.Value, assign.Target.Type));
                break;
            case Load load:
                evaluation.Set(
                    load.Target,
                    memory.Read(evaluation.Resolve(load.Place), load.Place.Type, load.Strength)
                );
                break;
            case Store store:
                memory.Write(
                    evaluation.Resolve(store.Place),
                    store.Place.Type,
                    evaluation.ValueOf(store.Value),
                    store.Strength
                );
                break;
            case Update update:
                Variable variable = evaluation.Resolve(update.Place);
                evaluation.Set(
                    update.Target,
                    memory.Update(variable, update.Place.Type, old => Change(update, old), update.Strength)
                );
                break;
            case FillArray fill:
                Fill(fill);
                break;
            case Fence fence:
                follower.Fence(fence.Kind);
                break;
            case Demand demand when IsFalse(demand.Condition):
                throw follower.End(Ending.Faults);
            case LockOperation operation:
                evaluation.CallOn(operation.Gate, operation.Action.ToString());
                break;
            case CpuOperation { Action: not CpuAction.Create } operation:
                Datum cpu = follower.Call(null, operation.Action.ToString(), $"get_{operation.Action}");
                evaluation.Set(operation.Target, follower.Import(cpu, operation.Target.Type));
                break;
            case LayerCall call:
                CallLayer(call);
                break;
            case Refusal refusal:
                throw follower.Stops(Verdict.Refuses, refusal.Message);
        }
    }

    bool IsTrue(Operand condition) => evaluation.Computations.IsTrue(evaluation.ValueOf(condition));

    // An open demand is usually met.
    bool IsFalse(Operand condition) =>
        Follower.Used(evaluation.ValueOf(condition)) is Number number ? number.Value == 0 : follower.Choose();

    Value Change(Update update, Value old)
    {
        Computations computations = evaluation.Computations;
        Value value = evaluation.ValueOf(update.Value);
        if (update.Operator is { } operation)
            return computations.Apply(operation, old, value, update.Place.Type, isChecked: false);
        if (update.Comparand is null)
            return value;

        Value isExpected = computations.Apply(
            Operator.Equal,
            old,
            evaluation.ValueOf(update.Comparand),
            DataType.Bool,
            false
        );
        return computations.IsTrue(isExpected) ? value : old;
    }

    void Fill(FillArray fill)
    {
        Storage array = evaluation.Present<Instance>(fill.Array).Storage;
        if (array.Shared is not null)
            throw follower.Stops(Verdict.Refuses, "the prover fills only an array that is not shared");

        DataType element = ((ArrayType)fill.Array.Type).Element;
        for (long index = 0; index < array.Length; index++)
            memory.Write(new(array, index, element, []), element, evaluation.ValueOf(fill.Value), Strength.Plain);
    }

    void CallLayer(LayerCall call)
    {
        Datum result = call.Receiver is null ? new Unnamed() : follower.Call(null, call.Contract.Procedure.Name);
        if (call.Target is { } target)
            evaluation.Set(target, Value.Build(target.Type, (_, type) => follower.Import(result, type)));

        foreach (Operand output in call.Arguments.Where(argument => argument.Type is ByRefType))
        {
            DataType type = ((ByRefType)output.Type).Target;
            memory.Write(evaluation.Present<Variable>(output), type, Value.Any(type), Strength.Plain);
        }
    }
}
