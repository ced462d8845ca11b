// A store may not pass the thread's store to the same location in its last call. The precondition says which that is.
// expect: clean
// twin any-slot expects RG2001: `Requires("me == Me")` -> `Requires("0 <= me && me < 2")`
// twin maybe-mine expects RG2001: `Requires("me == Me")` -> `Requires("me == Me || me == 0")`
// twin another-slot expects RG2001: `int me)` -> `int me, bool other)`; `flags[me]` -> `flags[other ? 1 - me : me]`
using RgCheck;

[Verified(MemoryModel.Arm64, Threads = 2), Invariant("flags[0] >= 0 && flags[1] >= 0")]
public sealed partial class Flags
{
    readonly int[] flags = new int[2];

    [Requires("me == Me")]
    public void Raise(int me) => flags[me] = 1;
}
