namespace RgCheck.Explorer.Translation;

/// <summary>Translates the calls of <c>Volatile</c>, <c>Interlocked</c> and <c>Atomic</c> into single accesses and fences.</summary>
sealed class AtomicCalls(MethodContext context)
{
    /// <summary>By the value of <c>Ordering</c>.</summary>
    static readonly Strength[] Strengths = [Strength.Relaxed, Strength.Acquire, Strength.Release, Strength.Volatile];

    readonly CodeBuilder builder = context.Builder;
    readonly EvaluationStack stack = context.Stack;

    public bool TryInline(Method called, Operand[] arguments)
    {
        if (arguments.Length == 0)
            return TryFence(called.Name);

        if (called.Parameters[0] is not { Form: TypeForm.ByRef, Element: { Scalar: not Scalar.None } type })
            return false;

        bool isDeclared = called.Owner.TemplateName == "RgCheck.Atomic";
        var access = new Access(arguments[0], type, isDeclared ? Declared(arguments[^1]) : Strength.Volatile);
        bool isFenced = isDeclared && access.Strength == Strength.Volatile;
        switch (called.Name)
        {
            case "Read" when called.Owner.TemplateName == "System.Threading.Interlocked":
                stack.PushCopy(Update(access, null, builder.Constant(0), builder.Constant(0)));
                return true;
            case "Read":
                Read(access, isFenced);
                return true;
            case "Write":
                Write(access, arguments[1], isFenced);
                return true;
            default:
                return TryUpdate(called.Name, access, arguments);
        }
    }

    static Strength Declared(Operand ordering) =>
        ordering.Constant is >= 0 and < 4 and var value
            ? Strengths[value]
            : throw new UnsupportedException($"the ordering of '{FailurePart.Code}' must be a constant");

    bool TryFence(string name)
    {
        BarrierKind? kind = name switch
        {
            "MemoryBarrier" => BarrierKind.FullFence,
            "ReadBarrier" => BarrierKind.ReadBarrier,
            "WriteBarrier" => BarrierKind.WriteBarrier,
            _ => null,
        };
        if (kind is { } fence)
            Fence(fence);

        return kind is not null;
    }

    void Fence(BarrierKind kind) => builder.Emit(new(OpKind.Fence, []) { Barrier = kind });

    void Read(Access access, bool isFenced)
    {
        context.Describe(SiteKind.Read, access.Address.Member);
        if (isFenced)
            Fence(BarrierKind.FullFence);

        Strength strength = access.Strength == Strength.Release ? Strength.Relaxed : access.Strength;
        builder.Load(access.Address, 0, access.Type, stack.Push(access.Type), strength);
    }

    void Write(Access access, Operand value, bool isFenced)
    {
        context.Describe(SiteKind.Write, access.Address.Member);
        builder.Store(
            access.Address,
            0,
            access.Type,
            value,
            access.Strength == Strength.Acquire ? Strength.Relaxed : access.Strength
        );
        if (isFenced)
            Fence(BarrierKind.FullFence);
    }

    bool TryUpdate(string name, Access access, Operand[] arguments)
    {
        Operand? result = name switch
        {
            "Exchange" => Update(access, null, arguments[1]),
            "CompareExchange" => Update(access, null, arguments[1], arguments[2]),
            "And" => Update(access, Operator.And, arguments[1]),
            "Or" => Update(access, Operator.Or, arguments[1]),
            "ExchangeAdd" => Update(access, Operator.Add, arguments[1]),
            "Add" => Add(access, arguments[1]),
            "Increment" => Add(access, builder.Constant(1)),
            "Decrement" => Add(access, builder.Constant(-1)),
            _ => null,
        };
        if (result is { } value)
            stack.PushCopy(value);

        return result is not null;
    }

    Operand Add(Access access, Operand amount)
    {
        Operand old = Update(access, Operator.Add, amount);
        return builder.Emit(
            new(OpKind.Compute, [old.Slot, amount.Slot]) { Operation = new(Operator.Add, old.Scalar) },
            builder.Temporary(old.Scalar)
        );
    }

    /// <summary>Gives the old value.</summary>
    Operand Update(Access access, Operator? combine, params Operand[] values)
    {
        context.Describe(SiteKind.Update, access.Address.Member);
        Operation? operation = combine is { } each ? new(each, Operand.OnStack(access.Type.Scalar)) : null;
        var update = new Op(OpKind.Update, Operand.SlotsOf([access.Address, .. values]))
        {
            Type = access.Type,
            Strength = access.Strength,
            Operation = operation,
        };
        return builder.Emit(update, builder.Temporary(access.Type));
    }

    readonly record struct Access(Operand Address, ClrType Type, Strength Strength);
}
