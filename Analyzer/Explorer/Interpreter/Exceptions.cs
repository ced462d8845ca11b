using System.Reflection.Metadata;
using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// Throws in two passes, as the runtime does. The first looks down the stack for a handler, and runs filters on the way.
/// The second runs the <c>finally</c> blocks above that handler. Either may take many steps, so where it has got to is
/// kept in frames and slots.
/// </summary>
sealed class Exceptions(Machine machine)
{
    /// <summary>The last word of an exception's annex says where it was first thrown.</summary>
    const int OriginWord = ((ObjectName.AnnexOffset + ObjectName.AnnexSize) / Scalars.WordSize) - 1;

    static readonly string[] AssertionNamespaces =
    [
        "Xunit.Sdk",
        "NUnit.Framework",
        "Microsoft.VisualStudio.TestTools.UnitTesting",
    ];

    readonly Calls calls = new(machine);

    CallStack Stack => machine.Stack;

    public Flow Execute(Frame frame, Op op)
    {
        Value first = frame.Slots[op.First];
        if (op.Inputs.Length > 0 && first.IsDeferred)
            return Flow.Wait;

        switch (op.Kind)
        {
            case OpKind.Throw:
                NoteOrigin(Addresses.ObjectOf(first));
                FindHandler(first, Stack.Depth, after: null);
                break;
            case OpKind.CallFinally:
                RunCleanup(op.Region!, default, resume: frame.Next + 1);
                break;
            case OpKind.EndFinally when first.IsZero:
                frame.Next = (int)frame.Slots[op.Second].Bits;
                break;
            case OpKind.EndFinally:
                Unwind(first, Destination.Decode(frame.Slots[op.Second].Bits));
                break;
            default:
                bool? accepts =
                    Arithmetic.Usable(first).Kind == ValueKind.Uncertain ? machine.Choose() : first.Bits != 0;
                if (accepts is null)
                    return Flow.Wait;

                EndFilter(accepts.Value);
                break;
        }

        return Flow.Moved;
    }

    /// <summary>Has a helper make and throw the runtime's exception.</summary>
    public void Raise(RuntimeFault fault)
    {
        Code thrower = machine.World.Library.CodeOf(machine.World.Library.Models.Helper($"Throw{fault.Kind}"));
        Stack.Push(
            new(thrower, new Value[thrower.SlotCount]) { Caller = machine.Frame.Blamed(), Fault = fault.Message }
        );
    }

    void NoteOrigin(ObjectName exception)
    {
        var cell = new Cell(exception, OriginWord);
        Frame frame = machine.Frame;
        if (machine.View.Memory.Read(cell).IsZero)
            machine.View.Memory.Write(
                cell,
                Value.Handle(machine.World.OriginOf(frame.Op.Site, frame.Blamed(), frame.Fault))
            );
    }

    /// <param name="after">The region of that frame whose filter has just declined, if any.</param>
    void FindHandler(Value exception, int startDepth, Region? after)
    {
        for (int depth = startDepth; depth >= 0; depth--)
        {
            // An exception that leaves a filter only makes that filter decline.
            Frame frame = Stack.Frames[depth];
            if (frame.FilterOf is not null)
            {
                Unwind(exception, new(depth, Destination.OutOfFilter));
                return;
            }

            int firstNumber = depth == startDepth && after is not null ? after.Number + 1 : 0;
            Region? region = Array.Find(frame.Op.Protection, each =>
                each.Number >= firstNumber && MayCatch(each, exception)
            );
            if (region is null)
                continue;

            if (region.Kind == ExceptionRegionKind.Filter)
                StartFilter(exception, depth, region);
            else
                Unwind(exception, new(depth, region.Number));

            return;
        }

        throw Unhandled(exception.Object!);
    }

    bool MayCatch(Region region, Value exception) =>
        region.Kind == ExceptionRegionKind.Filter
        || (region.Caught is { } caught && machine.World.Types.Casts.IsInstance(exception.Object!.Type!, caught));

    void StartFilter(Value exception, int depth, Region region)
    {
        Frame owner = Stack.Frames[depth];
        var filter = new Frame(owner.Code, [.. owner.Slots])
        {
            Caller = owner.Caller,
            FilterOf = (depth, region),
            Next = region.Filter!.Position,
        };
        filter.Slots[region.ExceptionSlot] = exception;
        Stack.Push(filter);
    }

    void EndFilter(bool accepts)
    {
        Frame filter = machine.Frame;
        (int depth, Region region) = filter.FilterOf!.Value;
        Value exception = filter.Slots[region.ExceptionSlot];
        Stack.Pop();
        Value[] slots = Stack.Thaw(depth).Slots;
        foreach (int slot in region.FilterTargets)
            slots[slot] = filter.Slots[slot];

        if (accepts)
            Unwind(exception, new(depth, region.Number));
        else
            FindHandler(exception, depth, region);
    }

    /// <summary>Goes on until it has entered a <c>finally</c> block or the handler.</summary>
    void Unwind(Value exception, Destination destination)
    {
        while (true)
        {
            Frame frame = machine.Frame;
            bool isLast = Stack.Depth == destination.Depth;
            if (isLast && destination.Region == Destination.OutOfFilter)
            {
                EndFilter(accepts: false);
                return;
            }

            Region? next = Array.Find(frame.Op.Protection, region =>
                region.CleansUp || (isLast && region.Number == destination.Region)
            );
            if (next is not null)
            {
                RunCleanup(next, exception, destination.Encode());
                return;
            }

            calls.Leave();
        }
    }

    /// <summary>Enters a handler of the running frame.</summary>
    void RunCleanup(Region region, Value exception, long resume)
    {
        Frame frame = machine.Frame;
        frame.Slots[region.ExceptionSlot] = exception;
        frame.Slots[region.ResumeSlot] = Value.Number(resume);
        frame.Next = region.Handler.Position;
        frame.OwesFenceFor = null;
    }

    FailureException Unhandled(ObjectName exception)
    {
        var origin = (ThrowOrigin)machine.View.Memory.Read(new Cell(exception, OriginWord)).Detail!;
        ClrType type = exception.Type!;
        if (AssertionNamespaces.Contains(type.Template!.Namespace))
            return new(Rule.Assertion, $"the assertion '{FailurePart.Code}' fails", origin.Place);

        string text = origin.What is { } what
            ? $"'{FailurePart.Code}' {what} ({type})"
            : $"the {type} from '{FailurePart.Code}' is never caught";
        return new(Rule.Safety, text, origin.Place);
    }

    /// <summary>The handler that the first pass found: a frame, and the number of a region of its code.</summary>
    readonly record struct Destination(int Depth, int Region)
    {
        public const int OutOfFilter = -1;

        public static Destination Decode(long bits) => new((int)(bits >> 32), (int)bits);

        public long Encode() => ((long)Depth << 32) | (uint)Region;
    }
}
