namespace RgCheck.RuntimeModels.Threading;

/// <summary>A <c>Thread</c> is the runtime's own object. Whether it has started and ended is kept in its annex.</summary>
[Replaces("System.Threading.Thread")]
static unsafe class Threads
{
    const string ThreadType = "System.Threading.Thread";
    const int Started = 1;
    const int Ended = 2;

    /// <summary>Above the numbers of a scenario's own threads.</summary>
    const int LowestId = 1 << 10;

    public static void Initialize(Thread self) => SetUp(self, LowestId + HashOf(self));

    /// <summary>For a thread that was not started through a <c>Thread</c>.</summary>
    public static Thread InitializeCurrentThread()
    {
        var thread = (Thread)NewObject(typeof(Thread));
        SetUp(thread, ThreadNumber());
        AnnexOf<Life>(thread).Stage = Started;
        return Current() = thread;
    }

    public static void StartCore(Thread self)
    {
        ref Life life = ref AnnexOf<Life>(self);
        if ((Interlocked.Or(ref life.Stage, Started) & Started) != 0)
            throw new ThreadStateException();

        StartThread(&Run, self, life.IsBackground ? ThreadRole.Background : ThreadRole.Foreground);
    }

    public static bool Join(Thread self, int millisecondsTimeout)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(millisecondsTimeout, Timeout.Infinite);
        ref int stage = ref AnnexOf<Life>(self).Stage;
        int seen = Volatile.Read(ref stage);
        if ((seen & Started) == 0)
            throw new ThreadStateException();

        if (millisecondsTimeout != Timeout.Infinite)
            return (seen & Ended) != 0;

        WaitForBits(ref stage, Ended);
        return true;
    }

    public static ThreadState get_ThreadState(Thread self)
    {
        ref Life life = ref AnnexOf<Life>(self);
        int stage = Volatile.Read(ref life.Stage);
        if ((stage & Ended) != 0)
            return ThreadState.Stopped;

        ThreadState state = (stage & Started) == 0 ? ThreadState.Unstarted : ThreadState.Running;
        return life.IsBackground ? state | ThreadState.Background : state;
    }

    public static bool get_IsBackground(Thread self) => LifeOfLive(self).IsBackground;

    public static void set_IsBackground(Thread self, bool value)
    {
        LifeOfLive(self).IsBackground = value;
        if (self == Current())
            SetBackground(value);
    }

    public static ThreadPriority get_Priority(Thread self)
    {
        _ = LifeOfLive(self);
        return (ThreadPriority)PriorityOf(self);
    }

    public static void set_Priority(Thread self, ThreadPriority value)
    {
        _ = LifeOfLive(self);
        if (value is < ThreadPriority.Lowest or > ThreadPriority.Highest)
            throw new ArgumentOutOfRangeException(nameof(value));

        PriorityOf(self) = (int)value;
    }

    public static void Interrupt(Thread self) => throw Refuse("interrupts a thread");

    public static void ThreadNameChanged(Thread self, string? value) { }

    public static void SleepInternal(int millisecondsTimeout)
    {
        Natives.Yield();
        if (millisecondsTimeout == Timeout.Infinite)
            new Waiter(Timeout.Infinite).Wait();
    }

    public static bool Yield()
    {
        Natives.Yield();
        return Uncertain(1) != 0;
    }

    /// <summary>It need not be below the number of processors. The runtime only spreads its load with it.</summary>
    public static int GetCurrentProcessorId()
    {
        if (IsCalledByRuntime() || Choose())
            return 0;

        return Choose() ? 1 : 2;
    }

    internal static int CurrentId() => Current()?.ManagedThreadId ?? ThreadNumber();

    internal static bool IsOnPool() => Current() is { } thread && IsOfPool(thread);

    /// <summary>Makes the running thread one of the pool's.</summary>
    internal static Thread JoinPool()
    {
        Thread thread = InitializeCurrentThread();
        IsOfPool(thread) = true;
        AnnexOf<Life>(thread).IsBackground = true;
        return thread;
    }

    static void SetUp(Thread thread, int id)
    {
        IdOf(thread) = id;
        PriorityOf(thread) = (int)ThreadPriority.Normal;
    }

    static void Run(object started)
    {
        var thread = (Thread)started;
        Current() = thread;
        StartCallback(thread);
        Helpers.EndThread();
        Volatile.Write(ref AnnexOf<Life>(thread).Stage, Started | Ended);
    }

    static ref Life LifeOfLive(Thread thread)
    {
        ref Life life = ref AnnexOf<Life>(thread);
        if (thread != Current() && (Volatile.Read(ref life.Stage) & Ended) != 0)
            throw new ThreadStateException();

        return ref life;
    }

    [Field(ThreadType, "t_currentThread")]
    static extern ref Thread? Current();

    [Field(ThreadType, "_managedThreadId")]
    static extern ref int IdOf(Thread thread);

    [Field(ThreadType, "_priority")]
    static extern ref int PriorityOf(Thread thread);

    [Field(ThreadType, "_isThreadPool")]
    static extern ref bool IsOfPool(Thread thread);

    [Calls(ThreadType, "StartCallback")]
    static extern void StartCallback(Thread thread);

    struct Life
    {
        public int Stage;
        public bool IsBackground;
    }
}
