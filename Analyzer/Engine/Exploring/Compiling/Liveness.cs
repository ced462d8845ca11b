using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>
/// Finds the locals whose values can still matter, so that states which differ only in the others are merged. A value
/// that feeds only dead ones is dead, such as a count of spins that is only passed to a wait.
/// </summary>
static class Liveness
{
    public static void Compute(Code code)
    {
        Op[] ops = code.Ops;
        ImmutableHashSet<Local>[] before = [.. ops.Select(_ => ImmutableHashSet<Local>.Empty)];
        ImmutableHashSet<Local> After(int at) =>
            ops[at].Instruction switch
            {
                Goto or Test => Union(before[ops[at].Then], before[ops[at].Otherwise]),
                Leave or Rethrow or Raise or Refusal => [],
                _ => before[at + 1],
            };
        ImmutableHashSet<Local> Surviving(int at) =>
            Union(
                Operands.Written(ops[at].Instruction) is { } written ? After(at).Remove(written) : After(at),
                ops[at].Handler < 0 ? [] : before[ops[at].Handler]
            );
        for (bool changed = true; changed; )
        {
            changed = false;
            for (int at = ops.Length - 1; at >= 0; at--)
            {
                Instruction instruction = ops[at].Instruction;
                bool isDead =
                    IsPure(code, instruction)
                    && Operands.Written(instruction) is { } written
                    && !code.Pinned.Contains(written)
                    && !After(at).Contains(written);
                ImmutableHashSet<Local> live = isDead ? Surviving(at) : Surviving(at).Union(Operands.Read(instruction));
                changed |= live.Count != before[at].Count;
                before[at] = live;
            }
        }
        for (int at = 0; at < ops.Length; at++)
        {
            int[] Slots(ImmutableHashSet<Local> live) =>
                [.. live.Union(code.Pinned).Select(code.SlotOf).OrderBy(slot => slot)];
            ops[at].Live = Slots(before[at]);
            ops[at].LiveInCall = ops[at].Instruction is Call ? Slots(Surviving(at)) : ops[at].Live;
        }
    }

    /// <summary>Whether the instruction only computes one local from others, and cannot fail.</summary>
    public static bool IsPure(Code code, Instruction instruction) =>
        instruction switch
        {
            Assign assign => Operands.CannotFail(assign.Value),
            Load { Place: LocalPlace place } => !code.Boxed.Contains(place.Local),
            _ => instruction is Store { Place: LocalPlace },
        };

    static ImmutableHashSet<Local> Union(ImmutableHashSet<Local> a, ImmutableHashSet<Local> b) =>
        b.IsEmpty || a == b ? a
        : a.IsEmpty ? b
        : a.Union(b);
}
