// expect: clean
// twin changes-a-field expects RG0002: `Ghost(seen = copy);` -> `Ghost(real = copy);`
// twin changes-a-local expects RG0002: `Ghost(seen = copy);` -> `Ghost(copy = 2);`
// twin changes-through-a-helper expects RG0002: `Ghost(seen = copy);` -> `Ghost(Bump());`
// twin assertion-changes-state expects RG0002: `Assert(seen == copy);` -> `Assert(seen++ == copy);`
// twin read-by-real-code expects RG0002: `return copy;` -> `return seen;`
// twin written-by-real-code expects RG0002: `Ghost(Count++);` -> `Count++;`
// twin real-me expects RG0002: `return copy;` -> `return Me;`
// twin real-old expects RG0002: `return copy;` -> `return Old(copy);`
// twin ghost-fence expects RG0002: `Ghost(seen = copy);` -> `Ghost(Interlocked.Exchange(ref seen, copy));`
// twin clause-changes-state expects RG0002: `[Verified]` -> `[Verified, Invariant("Bump() > 0")]`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
public sealed partial class Haunted
{
    int real;
    [Ghost] int seen;

    [Ghost] private partial int Count { get; set; }

    int Bump() => ++real;

    public int Read()
    {
        int copy = Volatile.Read(ref real);
        Ghost(seen = copy);
        Ghost(Count++);
        Assert(seen == copy);
        return copy;
    }
}
