using RgCheck.Logic;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>A lock as a proof sees it: a holder and a depth. Each use is a step, before which the thread's accesses all take effect.</summary>
static class AbstractLocks
{
    public static Value IsHeld(this Machine machine, IsHeld query) =>
        query.Kind != LockKind.Cpu
        && machine.Observe(machine.Holder(machine.Present(query.Gate), query.Kind)) is { Kind: ValueKind.Number } holder
            ? Value.Truth(query.ByMe ? holder.Bits == machine.Speaker() + 1 : !holder.IsNull)
            : Value.Unknown;

    /// <summary>False if the thread must wait.</summary>
    public static bool Operate(this Machine machine, LockOperation operation)
    {
        (long holder, Value me, Origin origin) = (
            machine.Holder(machine.Present(operation.Gate), operation.Kind),
            Value.Number(machine.Me + 1),
            operation.Origin
        );
        (bool held, bool enters, ThreadState thread) = (
            machine.Peek(holder) == me,
            operation.Action == LockAction.Enter,
            machine.Thread
        );
        if (enters ? held && operation.Kind == LockKind.Contract : !held)
            throw new FailureException(
                held ? Rule.LockOrder : Rule.Precondition,
                $"the thread {(held ? "already holds" : "does not hold")} '{origin.Text}'"
            );
        if (operation.Action is not (LockAction.Enter or LockAction.Exit))
            return operation.Action != LockAction.Wait
                ? true
                : throw new FailureException(Rule.Unsupported, $"'{origin.Text}' waits for a pulse");
        (bool granted, machine.Choice) = (machine.Choice is true || thread.IsAlone, null);
        if (granted && operation.GivesUp && !held && !machine.Peek(holder).IsNull)
            throw new FailureException(Rule.Assumed, "the try fails");
        if (!granted || thread.Pending.Exists(entry => entry.IsReal) || !(held || machine.Peek(holder).IsNull))
        {
            thread.Status = Status.Locking;
            return false;
        }
        long depth = machine.Peek(holder + 1).Bits + (enters ? 1 : -1);
        machine.Poke(holder + 1, Value.Number(depth));
        machine.Poke(holder, depth == 0 ? default : me);
        machine.TookFairLock |= enters && operation.Promise == Promise.StarvationFree;
        thread.Pending.Clear();
        machine.Threads[machine.Me] = thread with { Window = [] };
        machine.Log?.Add(Event.Of(machine.Me, origin, $"{(enters ? "takes" : "releases")} '{origin.Text}'"));
        return true;
    }

    // An object that a client was given has no state of its own, so the holder is kept among the statics.
    static long Holder(this Machine machine, Value gate, LockKind kind) =>
        machine.Objects.FieldCell(Objects.Statics, (gate.Bits, kind));
}
