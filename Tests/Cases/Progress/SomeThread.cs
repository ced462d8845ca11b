// expect: clean
// twin claims-fairness expects RG3001: `[Verified, DeadlockFree]` -> `[Verified, StarvationFree]`
// twin never-succeeds expects RG3001: `seen + 1, seen) != seen);` -> `seen + 1, seen) != seen + 1);`
// twin failed-rounds-disturb expects RG3001: `seen = Volatile.Read(ref count);` -> `seen = Interlocked.Increment(ref count) - 1;`
// twin another-loop-disturbs expects RG3001: `Interlocked.Increment(ref retries);` -> `Interlocked.Increment(ref retries); } public void Flip() { while (true) Interlocked.Increment(ref count);` `[Verified, DeadlockFree]` -> `[Verified]` `public void Add()` -> `[DeadlockFree] public void Add()`
// twin never-rereads expects RG3001: `(current = Interlocked.CompareExchange(ref count, 2 * old, old)) != old` -> `Interlocked.CompareExchange(ref count, 2 * old, old) != old`
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

[Verified, DeadlockFree]
public partial class Counter
{
    int count, retries;

    public void Add()
    {
        int seen;
        do
        {
            Note();
            seen = Volatile.Read(ref count);
        }
        while (Interlocked.CompareExchange(ref count, seen + 1, seen) != seen);
    }

    public void Double()
    {
        int current = count, old;
        do
            old = current;
        while ((current = Interlocked.CompareExchange(ref count, 2 * old, old)) != old);
    }

    void Note() { Interlocked.Increment(ref retries); }
}
