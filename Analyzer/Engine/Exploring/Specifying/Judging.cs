using System.Runtime.CompilerServices;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Evaluates specifications in a state. Null stands for a truth that the explorer cannot tell.</summary>
static class Judging
{
    const int MostOperations = 100_000;

    public static bool? Judge(this Machine machine, Procedure clause, Value[] arguments, CallStart view)
    {
        (List<Frame> frames, Memory memory, Status status) = (
            machine.Thread.Frames,
            machine.Memory,
            machine.Thread.Status
        );
        (int depth, Code code) = (frames.Count, machine.Session.Codes[clause]);
        try
        {
            machine.Call(
                code,
                arguments,
                code.Captures.Length == 0 ? [] : [.. machine.Captured(code)],
                isAlone: true,
                view
            );
            int operations = 0;
            while (frames.Count > depth && operations++ < MostOperations && machine.TryStep(machine.Frame))
                continue;
            machine.Session.Spend(operations);
            return frames.Count == depth && machine.Result.Kind == ValueKind.Number ? !machine.Result.IsNull : null;
        }
        catch (Exception stopped) when (stopped is AbandonedException or FailureException)
        {
            return null;
        }
        finally
        {
            frames.RemoveRange(depth, frames.Count - depth);
            machine.Thread.Status = status;
            machine.Memory = memory;
        }
    }

    /// <summary>For code that is nested in the running procedure, and reads its locals.</summary>
    public static bool? Judge(this Machine machine, Procedure nested, params Value[] arguments) =>
        machine.Judge(
            nested,
            arguments,
            machine.Frame.Start! with
            {
                Mode = machine.Mode | Mode.Specification,
                Method = null,
            }
        );

    /// <summary>False as soon as one is false.</summary>
    public static Value All(IEnumerable<bool?> truths)
    {
        Value result = Value.Truth(true);
        foreach (bool? truth in truths)
        {
            if (truth == false)
                return Value.Truth(false);
            result = truth is null ? Value.Unknown : result;
        }
        return result;
    }

    public static Value Query(this Machine machine, Expression expression, Local target) =>
        expression switch
        {
            CurrentThread => Value.Number(Math.Max(0, machine.Speaker() - 1)),
            MethodResult => machine.Frame.Start!.Result,
            CollectionUse use => GhostCollections.Evaluate(machine, use, target.Type),
            Quantified quantified => machine.Quantify(quantified),
            IsAllocated query => machine.Get(query.Value) is var cell && cell.Kind == ValueKind.Unknown
                ? cell
                : Value.Truth(
                    cell.Kind == ValueKind.Object
                        || (
                            cell.Kind == ValueKind.Address
                            && machine.Objects.Holds(cell.Bits, 1)
                            && machine.Observe(cell.Bits, raw: true).Kind != ValueKind.Freed
                        )
                ),
            IsAt query => machine.OfThread(query.Thread, thread =>
                machine.Observe(machine.RegionCell(thread)) is { Kind: ValueKind.Number } region
                    ? Value.Truth(region == machine.Region(query.Region))
                    : Value.Unknown
            ),
            LocalOf query => machine.OfThread(query.Thread, thread =>
                machine.Observe(machine.LocalCell(thread, query.Name))
            ),
            IsHeld query => machine.IsHeld(query),
            LockCapacity => Value.Number(machine.Session.Client.Threads),
            _ => Value.Unknown,
        };

    /// <summary>The thread that <c>Me</c> stands for.</summary>
    public static int Speaker(this Machine machine)
    {
        CallStart start = machine.Frame.Start!;
        start.Asked.Value = true;
        return start.Thread ?? machine.Me;
    }

    /// <summary>What ghost code sees in a cell.</summary>
    public static Value Observe(this Machine machine, long cell, bool raw = false)
    {
        (CallStart start, int owner) = (machine.Frame.Start!, Objects.OwnerOf(cell));
        bool existed = Objects.IsPermanent(owner) || start.Old.Has(Objects.Presence(owner));
        if (existed && machine.IsBlind(cell))
            return Value.Unknown;
        Value value =
            machine.Mode.HasFlag(Mode.Old) && existed
                ? machine.Peek(cell, start.Old)
                : machine
                    .Thread.Pending.FindLast(entry =>
                        machine.Model.IsWeak && entry is { Kind: AccessKind.Write, IsMark: false } && entry.Cell == cell
                    )
                    ?.Value
                    ?? machine.Peek(cell);
        return !raw && value.Kind is ValueKind.Freed or ValueKind.Deferred ? Value.Unknown : value;
    }

    /// <summary>The value behind a ref, with no access.</summary>
    public static Value Glance(this Machine machine, Value address, DataType type) =>
        address.Kind == ValueKind.Stack
            ? machine.Load(address, type, Strength.Plain)
            : machine.PeekAll(address.Bits, type);

    static bool IsBlind(this Machine machine, long cell) =>
        machine.Model.IsWeak
        && machine.Phase == Phase.Running
        && machine.Mode.HasFlag(Mode.Specification)
        && !machine.Frame.Start!.SeesAll
        && machine.Objects.FieldAt(cell) is not { IsReadOnly: true };

    static Value OfThread(this Machine machine, Operand id, Func<int, Value> read) =>
        machine.Get(id) is { Kind: ValueKind.Number, Bits: >= 0 and var thread }
        && thread < machine.Session.Client.Threads
            ? read((int)thread + 1)
            : Value.Unknown;

    // Integers are tried only around the thread ids, so a witness that is not found may still exist.
    static Value Quantify(this Machine machine, Quantified quantified)
    {
        IEnumerable<Value[]> lists =
        [
            [],
        ];
        foreach (Local bound in quantified.Body.Body.Parameters)
        {
            Value[] values =
            [
                .. bound.Type.PointsInto is { } heap
                    ? machine.Nodes(heap)
                    : Enumerable
                        .Range(-1, machine.Session.Client.Threads + 3)
                        .Select(number => Value.Number(Numbers.Fit(number, bound.Type))),
            ];
            lists = lists.SelectMany(list => values.Select(value => (Value[])[.. list, value]));
        }
        Value all = All(
            lists.Select(list =>
                machine.Judge(quantified.Body, list) is var holds && quantified.IsUniversal ? holds : !holds
            )
        );
        return quantified.IsUniversal ? all
            : all.IsNull ? Value.Truth(true)
            : Value.Unknown;
    }

    static IEnumerable<Value> Nodes(this Machine machine, Heap heap) =>
        from cell in machine.Frame.Start!.Old.Cells
        let owner = Objects.OwnerOf(cell.Cell)
        where
            cell.Cell == Objects.Presence(owner)
            && cell.Value == Client.Published
            && machine.Objects[owner].Heap == heap
        from position in Enumerable.Range(0, heap.IsNative ? machine.Objects[owner].Length : 1)
        let start = Objects.ElementCell(owner, position * machine.Objects[owner].Width)
        where machine.Peek(start).Kind != ValueKind.Freed
        select heap.IsNative ? new Value(ValueKind.Address, start) : new(ValueKind.Object, owner);
}

/// <summary>How a call in a client began, or how a clause sees the state.</summary>
/// <param name="Old">The memory that <c>Old</c> reads.</param>
sealed record CallStart(Mode Mode, Memory Old, Value[] Arguments)
{
    /// <summary>Its contract, if it is a method of the verified type.</summary>
    public Method? Method { get; init; }

    /// <summary>The caller's region.</summary>
    public Value Region { get; init; }

    public Value Result { get; init; }

    /// <summary>The thread that the clause speaks for, if not the running one.</summary>
    public int? Thread { get; init; }

    /// <summary>Whether the clause has used <c>Me</c>.</summary>
    public StrongBox<bool> Asked { get; } = new();

    /// <summary>Whether it reads changing state under a weak model too, as a precondition must to choose a call.</summary>
    public bool SeesAll { get; init; }
}
