using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// A count of spins that only grows, and is only compared or taken modulo constants, behaves the same above all that it
/// is compared with. It is wound back there, so that the loop has finitely many states. Its overflow is not explored.
/// </summary>
sealed class Counters(Codes codes, Contention contention)
{
    const long LongestPeriod = 1 << 10;

    readonly Dictionary<Local, Cycle?> known = [];

    public Value Wind(Code code, Local local, Value value)
    {
        if (
            local is not { Kind: LocalKind.Variable, Type: IntegerType { Bits: >= 32 } }
            || value.Kind != ValueKind.Number
        )
            return value;
        if (!known.TryGetValue(local, out Cycle? cycle))
            known[local] = cycle = new Cycle() is var found && Follow(code, local, [], found) ? found : null;
        // A value far above the limit did not get there by counting.
        if (cycle is null || value.Bits <= cycle.Limit + cycle.Period || value.Bits > cycle.Limit + (2 * LongestPeriod))
            return value;
        cycle.IsUsed = true;
        return Value.Number(cycle.Limit + 1 + ((value.Bits - cycle.Limit - 1) % cycle.Period));
    }

    /// <summary>Learns what a count is compared with. A search that wound it back too early has to be made again.</summary>
    public void Compare(Cycle cycle, Value other)
    {
        long needed = other is { Kind: ValueKind.Number, Bits: > int.MinValue and < int.MaxValue }
            ? other.Bits
            : long.MaxValue / 2;
        if (needed <= cycle.Limit)
            return;
        cycle.Limit = cycle.IsUsed && needed < int.MaxValue ? Math.Max(needed, 2 * cycle.Limit) : needed;
        if (cycle.IsUsed)
            contention.NoteChange();
        cycle.IsUsed = false;
    }

    /// <summary>False if the value, or one made from it by adding, has any other use that matters.</summary>
    bool Follow(Code code, Local local, HashSet<Local> seen, Cycle cycle)
    {
        if (code.Pinned.Contains(local))
            return false;
        for (int at = seen.Add(local) ? 0 : code.Ops.Length; at < code.Ops.Length; at++)
        {
            Instruction use = code.Ops[at].Instruction;
            Local? target = Operands.Written(use);
            if (
                !Operands.Read(use).Contains(local)
                || (Liveness.IsPure(code, use) && !code.Ops[at + 1].Live.Contains(code.SlotOf(target!)))
            )
                continue;
            bool Repeats(System.Numerics.BigInteger period) =>
                period * cycle.Period <= LongestPeriod && (cycle.Period *= (long)period) > 0;
            bool harmless = use switch
            {
                Load { Place: LocalPlace }
                or Store { Place: LocalPlace }
                or Assign
                {
                    Value: Copy
                        or Binary { Operator: Operator.Add, Right: Constant { Value.Sign: > 0 }, IsChecked: false }
                } => Follow(code, target!, seen, cycle),
                Assign { Value: Conversion { IsChecked: false } } when target!.Type == local.Type => Follow(
                    code,
                    target,
                    seen,
                    cycle
                ),
                Assign { Value: Binary { Operator: >= Operator.Equal } test } => (
                    code.Ops[at].Compares = code.Ops[at]
                        .Compares.Add((cycle, ReferenceEquals(test.Left, local) ? test.Right : test.Left))
                ).Length > 0,
                Assign
                {
                    Value: Binary { Operator: Operator.Remainder, Right: Constant { Value: { Sign: > 0 } divisor } }
                } => Repeats(divisor),
                Assign { Value: Binary { Operator: Operator.And, Right: Constant { Value: var mask } } } => (
                    mask + 1
                ).IsPowerOfTwo && Repeats(mask + 1),
                Call call
                    when call.Arguments.Count(argument => ReferenceEquals(argument, local)) == 1
                        && call.Callee.Body.Parameters.ElementAtOrDefault(call.Arguments.IndexOf(local))
                            is { } parameter => Follow(codes[call.Callee], parameter, seen, cycle),
                _ => false,
            };
            if (!harmless)
                return false;
        }
        return true;
    }
}

/// <summary>Above the limit, a count repeats with the period.</summary>
sealed class Cycle
{
    public long Limit { get; set; }

    public long Period { get; set; } = 1;

    /// <summary>Whether a count has been wound back to this limit.</summary>
    public bool IsUsed { get; set; }
}
