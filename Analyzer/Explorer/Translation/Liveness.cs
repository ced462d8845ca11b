using System.Collections;

namespace RgCheck.Explorer.Translation;

/// <summary>
/// Finds the slots whose values can still matter, so that states which differ only in the others are merged. A value that
/// feeds only dead ones is dead, such as a count of spins that only sets the length of a pause.
/// </summary>
sealed class Liveness
{
    readonly Code code;
    readonly BitArray[] before;
    readonly BitArray?[] surviving;

    public Liveness(Code code)
    {
        this.code = code;
        before = [.. code.Ops.Select(_ => new BitArray(code.SlotCount))];
        surviving = new BitArray?[code.Ops.Length];
        bool changed;
        do
        {
            changed = false;
            for (int at = code.Ops.Length - 1; at >= 0; at--)
                changed |= Update(at);
        } while (changed);
    }

    /// <summary>While the op is about to run.</summary>
    public BitArray Before(int at) => before[at];

    /// <summary>While a call that the op made is running.</summary>
    public BitArray During(int at) => surviving[at] ??= Surviving(at);

    /// <summary>Whether anything uses what the op computes. It must be one that goes on to the next.</summary>
    public bool IsUsed(int at)
    {
        Op op = code.Ops[at];
        for (int slot = op.Target; slot < op.Target + op.TargetWords; slot++)
        {
            if (before[at + 1][slot])
                return true;
        }

        return false;
    }

    static bool IsPure(Op op) =>
        op.Kind is OpKind.Copy or OpKind.Slice or OpKind.Use
        || op is { Kind: OpKind.Compute, Operation: { IsChecked: false, IsDivision: false } };

    bool Update(int at)
    {
        Op op = code.Ops[at];
        BitArray live = Surviving(at);
        if (!IsPure(op) || IsUsed(at))
        {
            foreach (int input in op.Inputs)
                live[input] = true;
        }

        bool grew = before[at].Xor(live).HasAnySet();
        before[at] = live;
        return grew;
    }

    BitArray Surviving(int at)
    {
        Op op = code.Ops[at];
        var live = new BitArray(code.SlotCount);
        foreach (int next in code.Successors(at))
            live.Or(before[next]);

        for (int slot = op.Target; slot < op.Target + op.TargetWords; slot++)
            live[slot] = false;

        foreach (Region region in op.Protection)
            live.Or(OnEntryTo(region));

        live[0] = true;
        foreach (int slot in code.AddressedSlots)
            live[slot] = true;

        return live;
    }

    BitArray OnEntryTo(Region region)
    {
        var live = new BitArray(before[region.Handler.Position]);
        if (region.Filter is { } filter)
            live.Or(before[filter.Position]);

        live[region.ExceptionSlot] = false;
        live[region.ResumeSlot] = false;
        return live;
    }
}
