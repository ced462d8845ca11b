// expect: clean
// twin slow-path expects RG1007: `Thread.Sleep(1);` -> `Assert(spins < 12);`
// twin unreached-call expects clean: `total = 0;` -> `if (total > 5) Console.WriteLine();`
// twin reached-call expects RG0003: `total = 0;` -> `Console.WriteLine();`
// twin no-threads expects RG0002: `[Thread] void Push()` -> `[Thread] void Push(int times)`
using System;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

[Scenario(MemoryModel.Sequential)]
public sealed class Unbounded
{
    Node? top;
    bool done;
    int total;

    [Thread] void Push() { total = 0; Retry(); Volatile.Write(ref done, true); }

    [Thread]
    void Await()
    {
        for (int spins = 0; !Volatile.Read(ref done); spins++)
        {
            Retry();
            Interlocked.Exchange(ref top, null);
            if (spins > 10 && spins % 4 == 0)
                Thread.Sleep(1);
        }
    }

    void Retry()
    {
        Node? seen;
        do
            seen = Volatile.Read(ref top);
        while (Interlocked.CompareExchange(ref top, new Node(seen), seen) != seen);
    }

    sealed class Node(Node? next) { public readonly Node? Next = next; }
}
