using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// A count of spins that only grows, and is only compared with constants or taken modulo them, behaves the same above
/// the largest constant. It is wound back there, so that the loop has finitely many states. Its overflow is not explored.
/// </summary>
sealed class Counters(Codes codes)
{
    const long LongestPeriod = 1 << 10;

    readonly Dictionary<Local, (long Limit, long Period)?> known = [];

    public Value Wind(Code code, Local local, Value value)
    {
        if (local is not { Kind: LocalKind.Variable, Type: IntegerType { Bits: >= 32 } } || value.Kind != ValueKind.Number)
            return value;
        if (!known.TryGetValue(local, out (long Limit, long Period)? bound))
            known[local] = bound = Follow(code, local, [], (0, 1));
        return bound is var (limit, period) && value.Bits > limit + period ? Value.Number(limit + 1 + ((value.Bits - limit - 1) % period)) : value;
    }

    /// <summary>Null if the value, or one made from it by adding, has any other use that matters.</summary>
    (long Limit, long Period)? Follow(Code code, Local local, HashSet<Local> seen, (long Limit, long Period) bound)
    {
        if (code.Pinned.Contains(local))
            return null;
        (long Limit, long Period)? result = bound;
        for (int at = seen.Add(local) ? 0 : code.Ops.Length; at < code.Ops.Length && result is var (limit, period); at++)
        {
            Instruction use = code.Ops[at].Instruction;
            Local? target = Operands.Written(use);
            if (!Operands.Read(use).Contains(local) || (Liveness.IsPure(code, use) && !code.Ops[at + 1].Live.Contains(code.SlotOf(target!))))
                continue;
            result = use switch
            {
                Load or Store { Place: LocalPlace } or Assign { Value: Copy or Binary { Operator: Operator.Add, Right: Constant { Value.Sign: > 0 }, IsChecked: false } } when use is not Load { Place: not LocalPlace } =>
                    Follow(code, target!, seen, (limit, period)),
                Assign { Value: Conversion { IsChecked: false } } when target!.Type == local.Type => Follow(code, target, seen, (limit, period)),
                Assign { Value: Binary { Operator: >= Operator.Equal } test } when (test.Left as Constant ?? test.Right as Constant) is { Value: var other } && other < int.MaxValue => (Math.Max(limit, (long)other), period),
                Assign { Value: Binary { Operator: Operator.Remainder, Right: Constant { Value: { Sign: > 0 } divisor } } } when divisor * period <= LongestPeriod => (limit, period * (long)divisor),
                Assign { Value: Binary { Operator: Operator.And, Right: Constant { Value: var mask } } } when (mask + 1).IsPowerOfTwo && (mask + 1) * period <= LongestPeriod => (limit, period * (long)(mask + 1)),
                Call call when call.Arguments.Count(argument => ReferenceEquals(argument, local)) == 1 && call.Callee.Body.Parameters.ElementAtOrDefault(call.Arguments.IndexOf(local)) is { } parameter =>
                    Follow(codes[call.Callee], parameter, seen, (limit, period)),
                _ => null,
            };
        }
        return result;
    }
}
