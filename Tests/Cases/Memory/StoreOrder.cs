// expect: clean
// twin either-alone-is-harmless expects RG2001: `Volatile.Write(ref x, 1);` -> `x = 1;` `Volatile.Write(ref y, 1);` -> `y = 1;`
// twin same-location expects clean: `Volatile.Write(ref y, 1);` -> `Volatile.Write(ref y, 0); y = 1;`
// twin in-flight-across-calls expects RG2001: `Volatile.Write(ref z, 1);` -> `z = 1;`
// twin called-once expects clean: `Volatile.Write(ref z, 1);` -> `z = 1; Ghost(ran = true);` `Me == 0")]` -> `Me == 0 && !ran")]`
// twin in-flight-across-a-back-edge expects RG2001: `Volatile.Write(ref z, 1);` -> `while (n-- > 0) { z = 1; Ghost(ran = true); Volatile.Write(ref x, 0); } Volatile.Write(ref z, 1); Ghost(ran = true);` `Me == 0")]` -> `Me == 0 && !ran")]`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Verified]
[Invariant("Implies(x == 1 && y == 1, z == 1)")]
[Rely("Implies(Me == 0, z == Old(z) && ran == Old(ran))")]
public sealed partial class Three
{
    int x, y, z;
    [Ghost] bool ran;

    [Requires("Me == 0")]
    public void Run(int n)
    {
        Volatile.Write(ref z, 1);
        Volatile.Write(ref x, 1);
        Volatile.Write(ref y, 1);
    }
}
