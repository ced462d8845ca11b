// expect: clean
// twin the-signaller-dequeues-the-waiter expects RG3001: `if (waiters.TryPeek(out int first))` -> `if (waiters.TryDequeue(out int first))` `mine.Dequeue();` -> ``
using System.Collections.Generic;
using System.Threading;
using RgCheck;
using static RgCheck.Spec;

// The first-in, first-out bounded queue. In its textbook form the signaller dequeues the waiter, so a signal that comes
// before the waiter's turn uses up its only entry.
sealed class BoundedQueue
{
    readonly object gate = new();
    readonly Queue<int> inserters = new(), removers = new();
    readonly bool[] signalled = new bool[4];
    int inserts, removes, front, next, slot;

    public void Insert(int me, int item)
    {
        lock (gate)
        {
            int position = inserts++;
            inserters.Enqueue(me);
            while (next < position || next - front == 1)
                Wait(me);
            slot = item;
            next++;
            Finish(inserters, removers);
        }
    }

    public int Remove(int me)
    {
        lock (gate)
        {
            int position = removes++;
            removers.Enqueue(me);
            while (front < position || front == next)
                Wait(me);
            front++;
            Finish(removers, inserters);
            return slot;
        }
    }

    void Finish(Queue<int> mine, Queue<int> partners)
    {
        Signal(partners);
        mine.Dequeue();
        Signal(mine);
    }

    void Wait(int me)
    {
        for (signalled[me] = false; !signalled[me];)
            Monitor.Wait(gate);
    }

    void Signal(Queue<int> waiters)
    {
        if (waiters.TryPeek(out int first))
            signalled[first] = true;
        Monitor.PulseAll(gate);
    }
}

[Scenario(MemoryModel.Sequential)]
sealed class TwoItems
{
    readonly BoundedQueue queue = new();

    [Thread] void Producer() { queue.Insert(0, 1); queue.Insert(0, 2); }
    [Thread] void First() => Assert(queue.Remove(1) > 0);
    [Thread] void Second() => Assert(queue.Remove(2) > 0);
}
