using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>The instructions of specifications, and those that specifications watch. Ghost code takes no steps.</summary>
static class GhostCode
{
    /// <summary>Null if the instruction is left to the interpreter; else whether the thread could run it.</summary>
    public static bool? StepInClient(this Machine machine, Frame frame, Instruction instruction)
    {
        bool isReal = machine.Mode == Mode.Real;
        // Ghost code belongs to the step before it, so it waits for that step's value.
        if (!isReal && !frame.IsAlone && machine.Thread.Pending.Exists(entry => entry.Result is not null))
            return false;
        switch (instruction)
        {
            case Store { Place: LocalPlace { Local: { Kind: LocalKind.Variable } local } } store
                when isReal && machine.IsWatched(local):
                if (machine.Get(store.Value).IsDeferred)
                    return false;
                machine.Watch(local, machine.Get(store.Value));
                return null;
            case Test test:
                Evaluation.Known(machine.Get(test.Condition));
                return null;
            case LockOperation operation:
                if (!machine.Operate(operation))
                    return false;
                break;
            case CpuOperation or LayerCall:
                throw new FailureException(
                    Rule.Unsupported,
                    $"'{instruction.Origin.Text}' uses {(instruction is LayerCall ? "a lower layer" : "the CPUs")}"
                );
            case Mark mark:
                machine.Poke(machine.RegionCell(machine.Me), machine.Region(mark.Region));
                break;
            case FillArray fill
                when (machine.Present(fill.Array).Object, machine.Get(fill.Value).Cells) is var (array, cells):
                for (int i = 0; i < machine.Objects[array].Length * cells.Length; i++)
                    machine.Poke(Objects.ElementCell(array, i), cells[i % cells.Length]);
                break;
            case LoopInvariant invariant when machine.Judge(invariant.Condition) == false:
                throw new FailureException(
                    Rule.Assertion,
                    $"the loop invariant '{invariant.Origin.Text}' does not hold",
                    invariant.Origin.Statement
                );
            case Assume assume when machine.Get(assume.Condition) != Value.Truth(true):
                throw new FailureException(Rule.Assumed, "an assumption does not hold");
            case OutsideCall when machine.Phase == Phase.Running:
                throw new FailureException(
                    Rule.Unsupported,
                    $"'{instruction.Origin.Text}' runs code of another verified type"
                );
            case Demand when !isReal:
            case Assert assert when machine.Get(assert.Condition).Kind == ValueKind.Unknown:
            case LoopClause or Assume or OutsideCall or ListOperation or Signal or Sleep or Bound:
                break;
            default:
                return null;
        }
        frame.Next++;
        return true;
    }

    public static Value AccessAsGhost(this Machine machine, long cell, int width, AccessKind kind, Value value)
    {
        if (kind == AccessKind.Read)
            return width == 1
                ? machine.Observe(cell)
                : Value.Of([.. Enumerable.Range(0, width).Select(i => machine.Observe(cell + i))]);
        for (int i = 0; i < width; i++)
            machine.Poke(cell + i, value.Cells[i]);
        return default;
    }

    public static void Watch(this Machine machine, Local local, Value value)
    {
        if (machine.IsWatched(local) && value.Kind is not (ValueKind.Stack or ValueKind.Deferred))
            machine.Poke(machine.LocalCell(machine.Me, local.Name), value);
    }

    public static long RegionCell(this Machine machine, int thread) =>
        machine.Objects.FieldCell(Objects.Statics + 1 + thread, typeof(Mark));

    public static long LocalCell(this Machine machine, int thread, string name) =>
        machine.Objects.FieldCell(Objects.Statics + 1 + thread, name);

    public static Value Region(this Machine machine, string name) => Value.Number(machine.Objects.FieldCell(0, name));

    static bool IsWatched(this Machine machine, Local local) =>
        machine.Phase == Phase.Running && machine.Session.Client.Contracts.Watches(machine.Session.Codes, local.Name);
}
