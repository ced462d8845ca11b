// expect: RG3001
// twin one-has-priority expects clean: `Volatile.Write(ref wants[me], false);` -> `if (me == 1) Volatile.Write(ref wants[me], false);`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

// Each thread steps back when it sees the other, so the two can keep doing so in turn.
[Scenario(MemoryModel.Sequential)]
sealed class Politeness
{
    readonly bool[] wants = new bool[2];

    [Thread] void First() => Pass(0);
    [Thread] void Second() => Pass(1);

    [DeadlockFree]
    void Pass(int me)
    {
        for (wants[me] = true; Volatile.Read(ref wants[1 - me]); wants[me] = true)
        {
            Volatile.Write(ref wants[me], false);
            while (me == 1 && Volatile.Read(ref wants[0])) { }
        }
        wants[me] = false;
    }
}
