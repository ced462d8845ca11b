using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Runs a thread until it needs one of its accesses to take effect, has to choose, spins, or ends.</summary>
static class Interpreter
{
    const int MostPending = 40;

    const int RoundsBeforeLookingForACycle = 8,
        RoundsBeforeYielding = 256,
        Batch = 10_000;

    /// <param name="trials">See <see cref="Hoisting"/>.</param>
    public static void Run(this Machine machine, Trials? trials = null)
    {
        (int rounds, int operations, Fingerprint? seen) = (0, 0, null);
        machine.Thread.Status = Status.Waiting;
        machine.Thread.Pending.RemoveAll(entry => entry.IsHoisted);
        if (!machine.Thread.Checks.IsEmpty)
            machine.Thread.Checks = machine.Thread.Checks.RemoveAll(check => Holds(check.Condition, check.Origin));
        while (machine.Thread.Frames.Count > 0 && !machine.MustWait(machine.Thread.Pending))
        {
            Frame frame = machine.Frame;
            int at = frame.Next;
            if (!machine.TryStep(frame))
            {
                if (
                    frame.Op.Instruction is Test
                    && !machine.Model.TakesCodeAsWritten
                    && machine.Thread.Status == Status.Waiting
                )
                    machine.Hoist(trials);
                if (rounds > 0 && machine.Thread is { Status: Status.Choosing, IsAlone: false })
                    machine.Thread.Status = Status.ChoosingInALoop;
                break;
            }
            if (++operations % Batch == 0)
                machine.Session.Spend(Batch);
            if (
                frame.Next >= at
                || frame.Code.Ops[at].Instruction is not (Goto or Test)
                || ++rounds < RoundsBeforeLookingForACycle
            )
                continue;
            Fingerprint now = machine.Thread.Fingerprint().With(machine.Memory.Print);
            // A loop that keeps changing a cell must let the others run too, or the cell would never be seen to race.
            if (now == seen || (rounds >= RoundsBeforeYielding && !machine.Thread.IsAlone))
            {
                machine.Thread.Status = Status.Spinning;
                break;
            }
            seen = (rounds & (rounds - 1)) == 0 ? now : seen;
        }
        machine.Session.Spend(operations % Batch);
    }

    static bool MustWait(this Machine machine, List<Entry> pending)
    {
        int real = 0;
        foreach (Entry entry in pending)
        {
            if (machine.Model.Blocks(entry))
                return true;
            real += entry.IsReal ? 1 : 0;
        }
        return real > MostPending
            ? throw new FailureException(
                Rule.Undecided,
                $"a thread has more than {MostPending} racy accesses in flight here, which RgCheck does not explore"
            )
            : false;
    }

    public static bool TryStep(this Machine machine, Frame frame)
    {
        foreach (int slot in frame.Op.Needed)
        {
            if (frame.Slots[slot].IsDeferred)
                return false;
        }
        try
        {
            return machine.Step(frame, frame.Op);
        }
        catch (ThrownException) when (machine.Mode != Mode.Real)
        {
            // Ghost code is total.
            if (Operands.Written(frame.Op.Instruction) is { } target)
                frame.Slots[frame.Code.SlotOf(target)] = Value.Of([
                    .. machine.Default(target.Type).Cells.Select(_ => Value.Unknown),
                ]);
            frame.Next++;
            return true;
        }
        catch (ThrownException thrown)
        {
            throw new FailureException(Rule.Safety, $"'{machine.Origin.Text}' {thrown.Message}");
        }
    }

    static bool Step(this Machine machine, Frame frame, Op op)
    {
        Code code = frame.Code;
        if (machine.StepInClient(frame, op.Instruction) is { } ran)
            return ran;
        switch (op.Instruction)
        {
            case Assign assign:
                foreach ((Cycle cycle, Operand other) in op.Compares)
                    machine.Session.Counters.Compare(cycle, machine.Get(other));
                if (machine.Evaluate(assign.Value, assign.Target) is not { } value)
                    return false;
                frame.Slots[code.SlotOf(assign.Target)] = value;
                break;
            case Load { Place: LocalPlace { Local: var local and not { Type: StructType } } } load
                when !code.Boxed.Contains(local):
                frame.Slots[code.SlotOf(load.Target)] = frame.Slots[code.SlotOf(local)];
                break;
            case Load load:
                frame.Slots[code.SlotOf(load.Target)] = machine.Load(
                    machine.AddressOf(load.Place),
                    load.Place.Type,
                    machine.Session.UnusedLoads.StrengthOf(load, machine.Model, machine.Thread.Frames)
                );
                break;
            case Store { Place: LocalPlace { Local: var local } } store when !code.Boxed.Contains(local):
                frame.Slots[code.SlotOf(local)] = machine.Session.Counters.Wind(code, local, machine.Get(store.Value));
                break;
            case Store store:
                if (machine.Thread.IsAlone && machine.Get(store.Value).IsDeferred)
                    return false;
                machine.Store(
                    machine.AddressOf(store.Place),
                    store.Place.Type,
                    store.Strength,
                    machine.Get(store.Value)
                );
                break;
            case Update update:
                frame.Slots[code.SlotOf(update.Target)] = machine.Access(
                    machine.AddressOf(update.Place),
                    update.Place.Type,
                    AccessKind.Update,
                    update.Strength,
                    machine.Get(update.Value),
                    update.Comparand is { } expected ? machine.Get(expected) : null,
                    update.Operator is { } combine ? new(combine, update.Target, update.Value) : null
                );
                break;
            case Test test:
                if (
                    (machine.Get(test.Condition) is { Kind: ValueKind.Number } known ? known : machine.Choose())
                    is not { } condition
                )
                    return false;
                frame.Next = condition.IsNull ? op.Otherwise : op.Then;
                return true;
            case Goto:
                frame.Next = op.Then;
                return true;
            case Call call when machine.Session.Codes[call.Callee] is var callee:
                return machine.Call(
                    callee,
                    [.. call.Arguments.Select(machine.Get)],
                    callee.Captures.Length == 0 ? [] : [.. machine.Captured(callee)]
                );
            case Leave leave:
                machine.Return(leave.Value is null ? default : machine.Get(leave.Value));
                return true;
            case Raise or Rethrow:
                machine.Unwind();
                return true;
            case Demand demand when machine.Get(demand.Condition).IsNull:
                throw new FailureException(Rule.Safety, demand.Failure);
            default:
                machine.Execute(op.Instruction);
                break;
        }
        frame.Next++;
        return true;
    }

    /// <summary>False if that is not known yet.</summary>
    static bool Holds(Value condition, Origin assertion) =>
        condition.Kind switch
        {
            ValueKind.Deferred => false,
            ValueKind.Unknown => throw new FailureException(
                Rule.Unsupported,
                $"the assertion '{assertion.Text}' depends on a value that RgCheck does not compute",
                assertion.Statement
            ),
            _ => condition.IsNull
                ? throw new FailureException(
                    Rule.Assertion,
                    $"the assertion '{assertion.Text}' fails",
                    assertion.Statement
                )
                : true,
        };

    static void Execute(this Machine machine, Instruction instruction)
    {
        Origin origin = instruction.Origin;
        switch (instruction)
        {
            case Fence fence:
                machine.Fence(fence.Kind);
                break;
            case Assert assert when !Holds(machine.Get(assert.Condition), origin):
                machine.Thread.Checks = machine.Thread.Checks.Add((machine.Get(assert.Condition), origin));
                break;
            case Free free when machine.Get(free.Address) is { IsNull: false } block:
                if (
                    block.Kind != ValueKind.Address
                    || block.Bits != Objects.ElementCell(block.Object)
                    || machine.Objects[block.Object].Allocator != free.Allocator
                )
                    throw new FailureException(
                        Rule.Safety,
                        $"'{origin.Text}' frees memory that is not {free.Allocator}'s to free"
                    );
                machine.Release(block, Strength.Volatile);
                break;
            case Refusal refusal:
                throw new FailureException(refusal.Rule, refusal.Message);
            case Gap or Assert or Demand or Free or Leak:
                break;
            default:
                throw new FailureException(Rule.Unsupported, $"the explorer has no rule for '{origin.Text}'");
        }
    }
}
