// expect: clean
// twin each-names-the-other expects RG3001: `if (me == 0) {` -> `{`
// twin each-names-the-other-with-one-measure expects RG3001: `if (me == 0) {` -> `{` `: Me, 0);` -> `: Me, done[other] ? 0 : 1);`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

// Thread 0 waits for thread 1 to finish, which waits for nobody.
[Verified(MemoryModel.Sequential, Threads = 2), Rely("done[Me] == Old(done[Me]) && Implies(Old(done[1 - Me]), done[1 - Me])")]
public partial class Handshake
{
    readonly bool[] done = new bool[2];

    [Requires("me == Me && !done[Me]"), Ensures("done[Me]"), StarvationFree, Obligation]
    public void Run(int me)
    {
        int other = 1 - me;
        if (me == 0) {
            while (!Volatile.Read(ref done[other]))
                WaitsFor(!done[other] ? other : Me, 0);
        }
        Volatile.Write(ref done[me], true);
    }
}
