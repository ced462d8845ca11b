// expect: clean
// twin joined expects RG3001: `Assert(served == 1);` -> `worker.Join();`
using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using RgCheck;
using static RgCheck.Spec;

namespace Cases;

/// <summary>A background thread that waits for more work is no hang, unless something waits for it.</summary>
[Scenario]
public sealed class IdleWorker
{
    readonly SemaphoreSlim asked = new(0), answered = new(0);
    readonly Thread worker;
    int served;

    public IdleWorker()
    {
        worker = new Thread(Serve) { IsBackground = true };
        worker.Start();
    }

    void Serve()
    {
        while (true) { asked.Wait(); served++; answered.Release(); }
    }

    [Thread] void Client() { asked.Release(); answered.Wait(); }

    [Finally] void Check() { Assert(served == 1); }
}
