using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>Gives the result, or null if the thread must wait and make the call again.</summary>
delegate Value? NativeMethod(NativeCall call);

/// <summary>A call of a method that the explorer itself carries out.</summary>
readonly struct NativeCall(Machine machine, Frame frame, Op op)
{
    /// <summary>The result of a method that has none.</summary>
    public static Value? Done => default(Value);

    public Machine Machine => machine;
    public Op Op => op;
    public World World => machine.World;

    /// <summary>An argument, which is not deferred.</summary>
    public Value this[int position] => World.SpinCounts.Untag(Arithmetic.Usable(Raw(position)));

    public Value Raw(int position) => frame.Slots[op.Inputs[position]];

    public ObjectName Object(int position) => Addresses.ObjectOf(this[position]);

    /// <summary>The type that a <c>Type</c> argument stands for.</summary>
    public ClrType Type(int position) =>
        Object(position).Represents
        ?? throw new UnsupportedException(
            $"'{FailurePart.Code}' uses a Type of its own making; {UnsupportedException.UseStandIn}"
        );

    /// <summary>The types in an array that this thread has filled.</summary>
    public ImmutableArray<ClrType> Types(int position)
    {
        ObjectName array = Object(position);
        StepMemory memory = machine.View.Memory;
        ClrType At(int index) =>
            Addresses
                .ObjectOf(memory.Read(new Cell(array, (Layout.FirstElementOffset / Scalars.WordSize) + index)))
                .Represents!;

        return [.. Enumerable.Range(0, array.Shape.Length).Select(At)];
    }

    public string Text(int position)
    {
        ObjectName text = Object(position);
        StepMemory memory = machine.View.Memory;
        char At(int index) =>
            (char)
                memory
                    .Read(new(text, Layout.FirstCharacterOffset + (sizeof(char) * index), sizeof(char)), Scalar.UInt16)
                    .Bits;

        return string.Concat(Enumerable.Range(0, text.Shape.Length).Select(At));
    }

    public Value TypeObject(ClrType? type) => type is null ? default : Value.Reference(World.Names.TypeObject(type));

    public Value Literal(string? text) => text is null ? default : Value.Reference(World.Names.Literal(text));
}

/// <summary>The methods that models declare as <c>[Native]</c>, and the few that the translator asks for, by name.</summary>
static class NativeMethods
{
    static readonly Dictionary<string, NativeMethod> All = new([
        .. ThreadNatives.All,
        .. MemoryNatives.All,
        .. TypeNatives.All,
        .. MethodNatives.All,
        .. PlatformNatives.All,
    ]);

    /// <summary>These take a condition that may be deferred.</summary>
    static readonly Dictionary<string, NativeMethod> AssertionHooks = new()
    {
        ["AssertionCheck"] = Assertions.Check,
        ["AssertionBegin"] = Assertions.Begin,
        ["AssertionEnd"] = Assertions.End,
        ["AssertionIgnore"] = _ => NativeCall.Done,
    };

    public static bool Has(string name) => All.ContainsKey(name) || AssertionHooks.ContainsKey(name);

    public static Flow Run(Machine machine, Frame frame, Op op)
    {
        if (!AssertionHooks.TryGetValue(op.Text!, out NativeMethod? method))
        {
            int deferred = Array.FindIndex(op.Inputs, input => frame.Slots[input].IsDeferred);
            if (deferred >= 0 && op.Text == "Math")
                Hoisting.HoistPast(machine, frame.Slots[op.Inputs[deferred]]);

            if (deferred >= 0)
                return Flow.Wait;

            method = All[op.Text!];
        }

        if (method(new(machine, frame, op)) is not { } result)
            return Flow.Wait;

        if (op.TargetWords > 0)
            frame.Slots[op.Target] = result;

        return Flow.Next;
    }
}
