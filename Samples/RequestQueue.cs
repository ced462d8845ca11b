using System.Runtime.InteropServices;
using static RgCheck.Spec;
using Request = RgCheck.Samples.ListNode<int>;

namespace RgCheck.Samples;

/// <summary>Figure 4 of Gotsman and Yang: a system call that drops stale requests. Its proof knows nothing of the scheduler.</summary>
[Verified]
public sealed unsafe partial class RequestQueue : IDisposable
{
    [LockInvariant("Request.IsHead(requests)")]
    readonly TicketLock gate = new();

    [GuardedBy(nameof(gate))]
    readonly Request* requests = Request.NewList();

    public void Add(int deadline)
    {
        Request* request = Request.New();
        request->Value = deadline;
        gate.Enter();
        Request.Append(requests, request);
        gate.Exit();
    }

    /// <summary>Frees each request whose deadline has passed, and tells how many there were.</summary>
    public long DropStale(int now)
    {
        long dropped = 0;
        gate.Enter();
        for (Request* request = requests->Next; request != requests; )
        {
            Invariant(ListOf(request) == requests);
            Request* seen = request;
            request = request->Next;
            if (seen->Value < now)
            {
                Request.Remove(seen);
                NativeMemory.Free(seen);
                dropped++;
            }
        }
        gate.Exit();
        return dropped;
    }

    [Teardown]
    public void Dispose() => Request.FreeList(requests);
}
