namespace RgCheck;

/// <summary>
/// A lock, as a queue of threads whose head holds it. No thread is queued twice, only a thread's own steps add or
/// remove it, and none ever moves away from the head. A lock that is not fair queues a thread only as it gets in.
/// Each implementation must be <c>[Verified]</c> and is proved to meet this; a client's proof uses nothing else.
/// </summary>
public interface ILock
{
    /// <summary>How many threads may use the lock: those whose ids are below it. It never changes.</summary>
    int Threads { get; }

    /// <summary>The holder, then the waiters in order. Implement it as a <c>[Ghost]</c> property.</summary>
    Seq<int> Queue { get; }

    /// <summary>Joins the queue and waits to be its head. The critical section is ordered after it.</summary>
    /// <param name="thread">The id of the calling thread, which must not hold the lock.</param>
    void Enter(int thread);

    /// <summary>Leaves the queue. The critical section is ordered before it.</summary>
    /// <param name="thread">The id of the calling thread, which must hold the lock.</param>
    void Exit(int thread);
}
