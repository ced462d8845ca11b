namespace RgCheck.RuntimeModels;

/// <summary>
/// Runs a static constructor on the first thread that needs it. The others wait, and all see how it ended. A thread whose
/// wait would close a cycle of such waits goes on instead, with the type half initialized, as it does in the runtime.
/// </summary>
static unsafe class TypeInitialization
{
    [ThreadStatic]
    static Runner? me;

    /// <summary>It guards who runs what, and who waits for what.</summary>
    static object Waits => typeof(Runner);

    /// <summary>Gives the constructor's failure, if it has one.</summary>
    public static TypeInitializationException? Run(object statics, delegate* <void> constructor, Type type)
    {
        ref State state = ref AnnexOf<State>(statics);
        if (Volatile.Read(ref state.IsOver) != 0)
            return state.Failure;

        Turn turn = TakeTurn(statics);
        if (turn == Turn.Runs)
            RunConstructor(ref state, constructor, type);
        else if (turn == Turn.Waits)
            WaitForBits(ref state.IsOver, 1);

        return state.Failure;
    }

    static Turn TakeTurn(object statics)
    {
        ref State state = ref AnnexOf<State>(statics);
        Runner runner = me ??= new();
        lock (Waits)
        {
            if (state.Runner is null)
            {
                state.Runner = runner;
                return Turn.Runs;
            }

            if (IsHeldUpBy(statics, runner))
                return Turn.GoesOn;

            runner.LastWaitedFor = statics;
            return Turn.Waits;
        }
    }

    /// <summary>Whether the type's constructor cannot end before this thread goes on.</summary>
    static bool IsHeldUpBy(object? statics, Runner thread)
    {
        while (statics is not null && Volatile.Read(ref AnnexOf<State>(statics).IsOver) == 0)
        {
            Runner runner = AnnexOf<State>(statics).Runner!;
            if (runner == thread)
                return true;

            statics = runner.LastWaitedFor;
        }

        return false;
    }

    static void RunConstructor(ref State state, delegate* <void> constructor, Type type)
    {
        try
        {
            constructor();
        }
        catch (Exception thrown)
        {
            state.Failure = new(type.FullName, thrown);
        }

        Volatile.Write(ref state.IsOver, 1);
    }

    enum Turn
    {
        Runs,
        Waits,
        GoesOn,
    }

    /// <summary>A thread that has needed a static constructor.</summary>
    sealed class Runner
    {
        /// <summary>The statics of a type. The thread still waits for them unless their constructor is over.</summary>
        public object? LastWaitedFor;
    }

    struct State
    {
        public TypeInitializationException? Failure;
        public Runner? Runner;
        public int IsOver;
    }
}
