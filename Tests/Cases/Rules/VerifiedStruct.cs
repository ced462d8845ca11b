// expect: clean
// twin default-skips-the-constructor expects RG1003: `state == 0` -> `state == 2` `public Gate() { }` -> `public Gate() { state = 2; }` `ref state, 1, 0) == 0` -> `ref state, 1, 2) == 2`
// twin copied expects RG0003: `public Gate() { }` -> `public Gate() { } public Gate Copy() => this;`
// twin overwritten expects RG0003: `public Gate() { }` -> `public Gate() { } public void Reset() => this = default;`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Invariant("(state == 0) == (holder == Nobody)")]
public partial struct Gate
{
    int state;
    [Ghost] int holder = Nobody;

    public Gate() { }

    public bool TryEnter()
    {
        bool won = Interlocked.CompareExchange(ref state, 1, 0) == 0;
        Ghost(holder = won ? Me : holder);
        return won;
    }
}
