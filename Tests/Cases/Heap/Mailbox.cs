// expect: clean
// twin still-shared expects RG1003: `Interlocked.Exchange(ref slot, 0)` -> `Volatile.Read(ref slot)`
// twin read-after-free expects RG1009: `int value = taken->Value; NativeMemory.Free(taken);` -> `NativeMemory.Free(taken); int value = taken->Value;`
// twin touched-after-handing-over expects RG1009|RG1008: `return true;` -> `{ letter->Value = 2; return true; }`
// twin no-owner expects RG1008: `Ghost(reader[taken] = Me + 1);` -> ``
// twin wrong-value expects RG1003: `letter->Value = 1;` -> `letter->Value = 0;`
// twin peek expects RG1008: `public int Take()` -> `public int Peek() { var seen = (Letter*)Volatile.Read(ref slot); return seen == null ? 0 : seen->Value; } public int Take()`
// twin address-leaks expects RG0003: `public int Take()` -> `public nint Peek() => slot; public int Take()`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Invariant("slot == 0 || (Allocated((Letter*)slot) && reader[(Letter*)slot] == 0 && ((Letter*)slot)->Value > 0)")]
[Rely("ForAll((Ptr<Letter> n) => Implies(Old(reader[n]) == Me + 1L, reader[n] == Me + 1L))")]
public unsafe partial class Mailbox
{
    nint slot;
    [Ghost] Map<Ptr<Letter>, long> reader;

    public bool TryPost()
    {
        Letter* letter = (Letter*)NativeMemory.Alloc((nuint)sizeof(Letter));
        letter->Value = 1;
        if (Interlocked.CompareExchange(ref slot, (nint)letter, 0) == 0)
        {
            Ghost(reader[letter] = 0);
            return true;
        }
        NativeMemory.Free(letter);
        return false;
    }

    [Ensures("Result<int>() >= 0")]
    public int Take()
    {
        var taken = (Letter*)Interlocked.Exchange(ref slot, 0);
        if (taken == null)
            return 0;
        Ghost(reader[taken] = Me + 1);
        int value = taken->Value; NativeMemory.Free(taken);
        return value;
    }

    struct Letter
    {
        [GuardedBy("n => reader[n] == Me + 1L")] public int Value;
    }
}
