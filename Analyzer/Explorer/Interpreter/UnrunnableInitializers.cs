using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>
/// A static initializer that cannot be run matters only if its value is used. So where a static constructor comes to code
/// that the explorer cannot run, the op is skipped, and all that it might have set is marked as unrunnable.
/// </summary>
static class UnrunnableInitializers
{
    /// <summary>False if no static constructor is running, or if what would be skipped cannot all be marked.</summary>
    public static bool TrySkip(Machine machine, string reason)
    {
        CallStack stack = machine.Stack;
        int depth = stack.Depth;
        while (depth >= 0 && stack.Frames[depth].Code.Initializes is null)
            depth--;

        if (depth < 0)
            return false;

        ClrType type = stack.Frames[depth].Code.Initializes!;
        if (InnermostUserFrame(stack, above: depth) is { } helper && CanBeSkipped(stack.Frames[helper].Op))
            depth = helper;

        bool endsConstructor = !CanBeSkipped(stack.Frames[depth].Op);
        IEnumerable<Frame> dropped = stack.Frames.Skip(endsConstructor ? depth : depth + 1);
        if (dropped.Any(frame => HasMoreToDo(frame, type)))
            return false;

        bool ranOwnCode = stack
            .Frames.Skip(depth + 1)
            .Any(callee => callee.Code.Method?.Assembly == type.Template!.Assembly);
        while (stack.Depth > depth)
            stack.Pop();

        Frame frame = stack.Top;
        Op op = frame.Op;
        Value unrunnable = machine.World.Unrunnable(Explained(type, reason));
        if (endsConstructor)
        {
            MarkStatics(machine, type, unrunnable);
            Abandon(machine);
            return true;
        }

        if (ranOwnCode && op is { TargetWords: 0, Method.IsStatic: true })
            MarkStatics(machine, type, unrunnable);

        foreach (int input in op.Kind is >= OpKind.Call and <= OpKind.Native ? op.Inputs : [])
            MarkArgument(machine, frame.Slots[input], unrunnable);

        frame.Slots.AsSpan(op.Target, op.TargetWords).Fill(unrunnable);
        frame.Next++;
        return true;
    }

    static bool CanBeSkipped(Op op) =>
        op.Kind is not (OpKind.Branch or OpKind.Refuse or OpKind.Throw or OpKind.EndFilter);

    static int? InnermostUserFrame(CallStack stack, int above)
    {
        for (int depth = stack.Depth; depth > above; depth--)
        {
            if (stack.Frames[depth].Code.Owner == CodeOwner.User)
                return depth;
        }

        return null;
    }

    /// <summary>Whether the rest of a call of the user's might release a lock, or set what is not the type's own.</summary>
    static bool HasMoreToDo(Frame frame, ClrType type)
    {
        bool IsOthers(ClrType? owner) =>
            owner?.Template is { Assembly.Owner: CodeOwner.User } template
            && owner != type
            && !template.Name.StartsWith('<');

        bool ReachesFurther(Op op) =>
            op.Kind == OpKind.EndFinally
            || (op.Kind == OpKind.StaticAddress && IsOthers(op.Field!.Owner))
            || (op.Method is { IsStatic: true } callee && IsOthers(callee.Owner));

        return frame.Code.Owner == CodeOwner.User && frame.Code.Ops.Skip(frame.Next).Any(ReachesFurther);
    }

    static string Explained(ClrType type, string reason)
    {
        const string opening = $"'{FailurePart.Code}' needs a value from the static initializer of";
        if (reason.StartsWith(opening, StringComparison.Ordinal))
            return reason;

        return $"{opening} '{type}', where {reason.Replace($"'{FailurePart.Code}'", "the code", StringComparison.Ordinal)}";
    }

    /// <summary>Returns from the static constructor.</summary>
    static void Abandon(Machine machine)
    {
        machine.Stack.Pop();
        if (!machine.Stack.IsEmpty)
            machine.Frame.Next++;
    }

    /// <summary>All but the read-only fields that have their values already.</summary>
    static void MarkStatics(Machine machine, ClrType type, Value unrunnable)
    {
        ObjectName statics = machine.World.Names.Statics(type, null);
        StepMemory memory = machine.View.Memory;
        foreach ((Field field, int start) in type.StaticLayout.Offsets)
        {
            Location[] parts =
            [
                .. LeavesOf(field.Type).Select(leaf => new Location(statics, start + leaf.Offset, leaf.Scalar.Size())),
            ];
            if (!field.IsReadOnly || parts.All(part => memory.Read(part, Scalars.OfSize(part.Size)).IsZero))
                Array.ForEach(parts, part => memory.Write(part, unrunnable));
        }
    }

    static ImmutableArray<Leaf> LeavesOf(ClrType type) =>
        type.Scalar == Scalar.None ? type.Layout.Leaves : [new(0, type.Scalar)];

    /// <summary>The call might have changed an object that it was given, or a variable that it was given the address of.</summary>
    static void MarkArgument(Machine machine, Value argument, Value unrunnable)
    {
        if (argument.Kind == ValueKind.StackAddress)
        {
            (int depth, _) = machine.Stack.Locate(argument.Bits, 0);
            Frame owner = machine.Stack.Thaw(depth);
            Array.ForEach(owner.Code.AddressedSlots, slot => owner.Slots[slot] = unrunnable);
            return;
        }

        if (
            argument.Object is not { Shape.Storage: not Storage.Constant } name
            || name.Type == machine.World.Types.String
        )
            return;

        int start = argument.Kind == ValueKind.Address ? (int)(argument.Bits - name.Address) : name.Shape.Start;
        int end =
            name.Shape.Storage == Storage.Statics
                ? start + (new Location(name, start, 1).Field()?.Type.Size ?? 1)
                : name.Shape.Size;
        for (int word = start / Scalars.WordSize; word * Scalars.WordSize < end; word++)
            machine.View.Memory.Write(new Cell(name, word), unrunnable);
    }
}
