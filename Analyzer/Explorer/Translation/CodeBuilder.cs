namespace RgCheck.Explorer.Translation;

/// <summary>Collects the ops of one method, and hands out the slots of its frame.</summary>
sealed class CodeBuilder(MethodSource source)
{
    readonly List<Op> ops = [];
    readonly List<int> addressed = [];
    readonly Dictionary<(int Index, int Words), int> temporaries = [];
    int slotCount = Code.FirstParameterSlot;
    int temporariesInUse;

    public MethodSource Source => source;
    public List<Region> Regions { get; } = [];

    /// <summary>Given to the ops that are emitted next, as is <see cref="Protection"/>.</summary>
    public Site Site { get; set; } = source.SiteAt(0, SiteKind.Other);

    public Region[] Protection { get; set; } = [];

    /// <summary>The region whose filter is being emitted, if any.</summary>
    public Region? Filter { get; set; }

    /// <summary>The index of the next op.</summary>
    public int Position => ops.Count;

    /// <summary>The address of the frame's own slots.</summary>
    public static Operand Frame => new(0, 1, Scalar.Int64);

    public int Reserve(int words)
    {
        slotCount += words;
        return slotCount - words;
    }

    public Operand Reserve(ClrType type) => new(Reserve(type.Words), type.Words, Operand.OnStack(type.Scalar));

    /// <summary>Room for a variable whose address is taken. Gives its offset from <see cref="Frame"/>.</summary>
    public int ReserveAddressed(ClrType type)
    {
        Operand variable = Reserve(type);
        addressed.AddRange(variable.Slots);
        return variable.Slot * Scalars.WordSize;
    }

    /// <summary>Slots for a value that is needed only until <see cref="ReleaseTemporaries"/>.</summary>
    public Operand Temporary(Scalar scalar, int words = 1)
    {
        (int, int) key = (temporariesInUse++, words);
        if (!temporaries.TryGetValue(key, out int slot))
        {
            slot = Reserve(words);
            temporaries[key] = slot;
        }

        return new(slot, words, Operand.OnStack(scalar));
    }

    public Operand Temporary(ClrType type) => Temporary(type.Scalar, type.Words);

    public void ReleaseTemporaries() => temporariesInUse = 0;

    /// <summary>Whether the last op gives the value, as the result of a comparison or of a method that returns a <c>bool</c>.</summary>
    public bool HasJustComputedFlag(Operand value)
    {
        Op? last = ops.FindLast(op => op.Kind != OpKind.Statement);
        if (last is not { TargetWords: 1 } || last.Target != value.Slot)
            return false;

        return last.Operation?.Operator is Operator.Equal or Operator.NotEqual or Operator.Less or Operator.AtMost
            || last.Method?.Result.TemplateName == "System.Boolean";
    }

    public void Mark(Label label) => label.Position = ops.Count;

    public void Emit(Op op)
    {
        op.Site = Site;
        op.Protection = Protection;
        ops.Add(op);
    }

    /// <summary>Emits an op that writes the target, and gives that back.</summary>
    public Operand Emit(Op op, Operand target)
    {
        op.Target = target.Slot;
        op.TargetWords = target.Words;
        Filter?.FilterTargets.UnionWith(target.Slots);
        Emit(op);
        return target;
    }

    public Operand Constant(long bits, Scalar scalar = Scalar.Int64) =>
        Emit(new(OpKind.Constant, []) { Constant = Value.Number(bits) }, Temporary(scalar)) with
        {
            Constant = bits,
        };

    public Operand Zero(ClrType type) => Emit(new(OpKind.Constant, []), Temporary(type));

    public Operand Handle(Identity target) =>
        Emit(new(OpKind.Constant, []) { Constant = Value.Handle(target) }, Temporary(Scalar.Int64));

    public Operand Reference(ObjectName name) =>
        Emit(new(OpKind.Constant, []) { Constant = Value.Reference(name) }, Temporary(Scalar.Reference));

    public void Copy(Operand from, Operand to)
    {
        if (from.Slot != to.Slot)
            Emit(new(OpKind.Copy, from.Slots), to);
    }

    public Operand Compute(Operator operation, Operand left, Operand right) =>
        Emit(
            new(OpKind.Compute, [left.Slot, right.Slot]) { Operation = new(operation, Scalar.Int64) },
            Temporary(Scalar.Int64)
        );

    public Operand Load(
        Operand address,
        int offset,
        ClrType type,
        Operand target,
        Strength strength = Strength.Plain
    ) =>
        Emit(
            new(OpKind.Load, [address.Slot])
            {
                Offset = offset,
                Type = type,
                Strength = strength,
            },
            target
        );

    public Operand Load(Operand instance, Field field) =>
        Load(instance, field.Offset, field.Type, Temporary(field.Type));

    public void Store(Operand address, int offset, ClrType type, Operand value, Strength strength = Strength.Plain) =>
        Emit(
            new(OpKind.Store, Operand.SlotsOf(address, value))
            {
                Offset = offset,
                Type = type,
                Strength = strength,
            }
        );

    /// <summary>Gives the result, which has no words if there is none.</summary>
    public Operand Call(Method method, params IEnumerable<Operand> arguments) =>
        Emit(new(OpKind.Call, Operand.SlotsOf(arguments)) { Method = method }, ResultOf(method));

    public Operand ResultOf(Method method) => method.Result.IsVoid ? default : Temporary(method.Result);

    public void Return(Operand result = default) => Emit(new(OpKind.Return, result.Slots));

    public void Jump(Label target) => Emit(new(OpKind.Jump, []) { Then = target });

    public void Branch(Operand condition, Label then, Label otherwise) =>
        Emit(new(OpKind.Branch, [condition.Slot]) { Then = then, Otherwise = otherwise });

    public void Refuse(string reason) => Emit(new(OpKind.Refuse, []) { Text = reason });

    public Code Finish(Method? method, Promise promise = Promise.None) =>
        new()
        {
            Source = source,
            Method = method,
            Ops = [.. ops],
            SlotCount = slotCount,
            AddressedSlots = [.. addressed],
            Regions = [.. Regions],
            Promise = promise,
            ResumesAsyncMethod = method is { Name: "MoveNext", IsStatic: false, Owner.IsTask: true },
            Initializes = method?.Name == ".cctor" ? method.Owner : null,
        };
}
