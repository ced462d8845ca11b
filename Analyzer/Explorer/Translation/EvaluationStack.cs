namespace RgCheck.Explorer.Translation;

/// <summary>
/// IL's stack while a method is translated. Each depth has home slots. A value may instead stay in the variable that it
/// was loaded from, which saves a copy, until that variable is written or control leaves the block.
/// </summary>
sealed class EvaluationStack(CodeBuilder builder)
{
    readonly List<Operand> values = [];
    readonly Dictionary<(int Depth, int Words), int> homes = [];

    public Operand Top =>
        values.Count > 0 ? values[^1] : throw new BadImageFormatException("A method pops an empty stack.");

    public Operand Pop()
    {
        Operand top = Top;
        values.RemoveAt(values.Count - 1);
        return top;
    }

    /// <summary>In the order in which they were pushed.</summary>
    public Operand[] Pop(int count)
    {
        var popped = new Operand[count];
        for (int at = count - 1; at >= 0; at--)
            popped[at] = Pop();

        return popped;
    }

    /// <summary>Pushes a value that is in a variable, or further down the stack.</summary>
    public void PushInPlace(Operand value) => values.Add(value);

    /// <summary>Pushes home slots, for the caller to write.</summary>
    public Operand Push(Scalar scalar, int words = 1, string? member = null, long? constant = null)
    {
        values.Add(
            new(HomeOf(values.Count, words), words, Operand.OnStack(scalar)) { Member = member, Constant = constant }
        );
        return values[^1];
    }

    /// <summary>The same. For <c>void</c> it pushes nothing.</summary>
    public Operand Push(ClrType type) => type.IsVoid ? default : Push(type.Scalar, type.Words);

    public void PushCopy(Operand value) =>
        builder.Copy(value, Push(value.Scalar, value.Words, value.Member, value.Constant));

    public void PushConstant(long bits, Scalar scalar) =>
        builder.Emit(new(OpKind.Constant, []) { Constant = Value.Number(bits) }, Push(scalar, constant: bits));

    /// <summary>Call it before a variable is written.</summary>
    public void MoveOutOf(Operand variable)
    {
        for (int depth = 0; depth < values.Count; depth++)
        {
            if (values[depth].Slot == variable.Slot)
                MoveHome(depth);
        }
    }

    /// <summary>Moves every value home, and gives the stack that the next block starts with.</summary>
    public Operand[] Leave()
    {
        for (int depth = 0; depth < values.Count; depth++)
            MoveHome(depth);

        return [.. values.Select(value => value with { Constant = null })];
    }

    public void Reset(IEnumerable<Operand> entry)
    {
        values.Clear();
        values.AddRange(entry);
    }

    void MoveHome(int depth)
    {
        Operand home = values[depth] with { Slot = HomeOf(depth, values[depth].Words) };
        builder.Copy(values[depth], home);
        values[depth] = home;
    }

    int HomeOf(int depth, int words)
    {
        if (!homes.ContainsKey((depth, words)))
            homes[(depth, words)] = builder.Reserve(words);

        return homes[(depth, words)];
    }
}
