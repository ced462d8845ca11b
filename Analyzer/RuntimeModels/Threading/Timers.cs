namespace RgCheck.RuntimeModels.Threading;

/// <summary>
/// The queue under every timer. A timer that is set is a logical thread, which fires it at any moment unless it has been
/// changed by then. A periodic one has two such threads, which go on firing it, so two of its callbacks may overlap.
/// </summary>
[Replaces("System.Threading.TimerQueue")]
static unsafe class Timers
{
    const uint Never = uint.MaxValue;

    /// <summary>The caller holds the queue's lock, as for <see cref="DeleteTimer"/>.</summary>
    public static bool UpdateTimer(object self, object timer, uint dueTime, uint period)
    {
        var setting = new Setting(LockOf(self), timer, isPeriodic: period is not (0 or Never));
        AnnexOf<Setting?>(timer) = setting;
        StartThread(&FireWhileSet, setting, ThreadRole.Timer);
        if (setting.IsPeriodic)
            StartThread(&FireWhileSet, setting, ThreadRole.Timer);

        return true;
    }

    public static void DeleteTimer(object self, object timer) => AnnexOf<Setting?>(timer) = null;

    static void FireWhileSet(object started)
    {
        var setting = (Setting)started;
        Threads.JoinPool();
        while (setting.IsCurrent())
        {
            Fire(setting.Timer, isThreadPool: false);
            if (!setting.IsPeriodic)
                return;
        }
    }

    [Calls("System.Threading.TimerQueue", "get_SharedLock")]
    static extern object LockOf(object queue);

    [Calls("System.Threading.TimerQueueTimer", "Fire")]
    static extern void Fire(object timer, bool isThreadPool);

    sealed class Setting(object queueLock, object timer, bool isPeriodic)
    {
        public object Timer => timer;
        public bool IsPeriodic => isPeriodic;

        public bool IsCurrent()
        {
            Locks.TryEnter_Inlined(queueLock, Timeout.Infinite);
            bool isCurrent = AnnexOf<Setting?>(timer) == this;
            Locks.Exit(queueLock);
            return isCurrent;
        }
    }
}
