namespace RgCheck.RuntimeModels.Threading;

/// <summary>
/// The pool's queue. Each work item is a logical thread of its own, so items run in any order and the pool never runs out
/// of threads. A task that a pool thread queued for itself can be taken back, to be run inline by a wait for it.
/// </summary>
[Replaces("System.Threading.ThreadPoolWorkQueue")]
static unsafe class WorkQueue
{
    public static void Constructor(object self) { }

    public static void Enqueue(object self, object callback, bool forceGlobal)
    {
        if (forceGlobal || callback is not Task || !Threads.IsOnPool())
        {
            StartThread(&Run, callback, ThreadRole.WorkItem);
            return;
        }

        var queued = new LocalItem(callback, LocalItem.Latest);
        LocalItem.Latest = queued;
        StartThread(&RunUnlessTakenBack, queued, ThreadRole.WorkItem);
    }

    public static void EnqueueAtHighPriority(object self, object workItem) =>
        StartThread(&Run, workItem, ThreadRole.WorkItem);

    public static bool LocalFindAndPop(object callback)
    {
        for (LocalItem? item = LocalItem.Latest; item is not null; item = item.Earlier)
        {
            if (item.Callback == callback)
                return item.TryClaim();
        }

        return false;
    }

    public static void TransferAllLocalWorkItemsToHighPriorityGlobalQueue() => LocalItem.Latest = null;

    static void Run(object workItem) => DispatchWorkItem(workItem, Threads.JoinPool());

    static void RunUnlessTakenBack(object queued)
    {
        var item = (LocalItem)queued;
        if (item.TryClaim())
            Run(item.Callback);
    }

    [Calls("System.Threading.ThreadPoolWorkQueue", "DispatchWorkItem")]
    static extern void DispatchWorkItem(object workItem, Thread currentThread);

    sealed class LocalItem(object callback, LocalItem? earlier)
    {
        [ThreadStatic]
        public static LocalItem? Latest;

        int isClaimed;

        public object Callback => callback;
        public LocalItem? Earlier => earlier;

        public bool TryClaim() => Interlocked.Exchange(ref isClaimed, 1) == 0;
    }
}

/// <summary>The pool tunes its number of threads by these.</summary>
[Replaces("System.Threading.ThreadPool")]
static class PoolTuning
{
    public static bool NotifyThreadBlocked() => false;

    public static void NotifyWorkItemProgress() { }
}
