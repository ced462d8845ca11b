// expect: clean
// twin callers-choose-ids expects RG0003: `[Requires("holder == Me")]` -> `[Requires("holder == Me && Me == 0")]`
// twin only-within-a-call expects RG1007: `Assert(first == Environment.CurrentManagedThreadId);` -> `Assert(first == last);`
using System;
using System.Runtime.InteropServices;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified(MemoryModel.Sequential)]
[Invariant("Implies(holder == Me, owner == Environment.CurrentManagedThreadId) && (holder == Nobody) == (owner == 0)")]
[Rely("(holder == Me) == (Old(holder) == Me)")]
public partial class Owned
{
    int owner;
    [Ghost] int holder = Nobody;

    public bool TryEnter()
    {
        bool won = Interlocked.CompareExchange(ref owner, Environment.CurrentManagedThreadId, 0) == 0;
        Ghost(holder = won ? Me : holder);
        return won;
    }

    [Requires("holder == Me")]
    public void Exit()
    {
        Assert(owner == Environment.CurrentManagedThreadId);
        owner = 0;
        Ghost(holder = Nobody);
    }
}

[Verified(MemoryModel.Sequential)]
public partial class Role
{
    [GuardedBy("Me == 0")] int last = Environment.CurrentManagedThreadId;

    [Requires("Me == 0")]
    public void Work()
    {
        int first = Environment.CurrentManagedThreadId;
        Assert(first == Environment.CurrentManagedThreadId);
        last = first;
    }
}
