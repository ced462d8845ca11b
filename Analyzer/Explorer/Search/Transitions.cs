using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Search;

/// <summary>Where a move leads.</summary>
/// <param name="Next">Null if the execution fails. It still has its garbage.</param>
/// <param name="FailedThread">The thread that fails, if one does.</param>
readonly record struct Transition(
    State? Next,
    StepTraits Traits,
    int Operations,
    StepFailure? Failure,
    ThreadSnapshot? FailedThread
);

/// <summary>Applies steps to states. This is the only place where one thread's step reaches another thread.</summary>
/// <param name="cache">Null to interpret every step.</param>
/// <param name="observer">Told what each step does, if a trace is wanted.</param>
sealed class Transitions(
    World world,
    Setup setup,
    StepCache? cache,
    Action<ThreadSnapshot, List<StepEvent>>? observer = null
)
{
    const int MostThreads = 40;

    /// <summary>A loop that keeps waiting for what has happened already must let the others run.</summary>
    const int MostFreeMoves = 16;

    static readonly ThreadMove Resume = new(ThreadMove.None, 1);

    [ThreadStatic]
    static GarbageCollector? collector;

    public static State WithoutGarbage(State state)
    {
        collector ??= new();
        collector.Begin(state.Memory);
        foreach (ThreadSnapshot thread in state.Threads)
        {
            collector.KeepThread(thread.Name);
            foreach (ObjectName name in thread.Objects)
                collector.Keep(name);

            foreach (Past past in thread.Window.Items)
            {
                if (past.OldWord.Object is { } old)
                    collector.Keep(old);
            }
        }

        Memory collected = collector.Finish();
        return collected == state.Memory ? state : state with { Memory = collected };
    }

    /// <summary>Makes the move, and then runs each thread that can run without a step of its own.</summary>
    public Transition Take(State state, Move move)
    {
        ObjectName mover = state.Threads[move.Thread].Name;
        StepTraits traits = StepTraits.None;
        int operations = 0;
        int freeMoves = 0;
        while (true)
        {
            ThreadSnapshot thread = state.Threads[move.Thread];
            StepResult step = Step(state.Memory, thread, move.Step);
            traits |= thread.Name == mover ? step.Traits : StepTraits.None;
            operations += step.Operations;
            CheckForRaces(state, move.Thread, step.Effects);
            if ((step.Failure ?? TooManyThreads(state, step)) is { } failure)
                return new(null, traits, operations, failure, thread);

            state = Apply(state, move.Thread, step);
            Move? following = step.Traits.HasFlag(StepTraits.Continues)
                ? OnlyAccess(state, move.Thread)
                : FreeMove(state, mayWake: world.Knowledge.Reduces && ++freeMoves < MostFreeMoves);
            if (following is not { } next)
                return new(state, traits, operations, null, null);

            move = next;
        }
    }

    static StepFailure? TooManyThreads(State state, StepResult step)
    {
        if (state.Threads.Length + step.Started.Length <= MostThreads)
            return null;

        CodeSite site = step.Started[0].Frames[0].Op.Site.Description;
        return new(
            Rule.Undecided,
            $"more than {MostThreads} threads, work items and timers are alive at once",
            new(site, site)
        );
    }

    static Move OnlyAccess(State state, int thread) =>
        new(
            thread,
            new((short)Array.FindIndex(state.Threads[thread].Pending, static access => access.IsReal), ThreadMove.None)
        );

    /// <summary>
    /// What a thread waits for with bits is never taken back, and a task stays complete. So a thread that is about to see
    /// either may as well go on at once. With a mark it must not, since other threads have yet to meet that.
    /// </summary>
    static bool CanWake(ThreadSnapshot thread, Memory memory) =>
        thread.Pending is [{ IsReal: true, Kind: AccessKind.Read, Strength: Strength.Volatile } load]
        && (
            load.MayBlock
                ? !load.IsBlockedBy(memory.Read(load.Location.Cell))
                : thread.Window.ReadTime == 0
                    && TaskSteps.ReadsState(load)
                    && TaskSteps.IsComplete(load.Location, memory.Read(load.Location.Cell))
        );

    /// <summary>The state's list of threads is new, so it may be changed here.</summary>
    Move? FreeMove(State state, bool mayWake)
    {
        ThreadSnapshot[] threads = state.Threads;
        int ready = Array.FindIndex(threads, static thread => thread.Status == ThreadStatus.Ready);
        if (ready >= 0)
            return new(ready, ThreadMove.RunOn);

        for (int waiter = 0; waiter < threads.Length && mayWake; waiter++)
        {
            if (CanWake(threads[waiter], state.Memory))
                return OnlyAccess(state, waiter);
        }

        if (
            threads is not [{ Status: ThreadStatus.Joining } main, ..]
            || Array.Exists(threads, static thread => thread.Role == ThreadRole.Scenario)
        )
            return null;

        // Another thread that has ended in this execution may not have in the next, so what they share must be noted.
        if (threads.Length == 1 && !world.Knowledge.Knows(Fact.StartsOtherThreads, null))
            threads[0] = (main with { IsAlone = true }).Sealed();

        return new(0, Resume);
    }

    /// <summary>Its next load acquires, and it has none that could be overtaken, so it has no use for old values.</summary>
    static bool WillForget(MemoryRules model, ThreadSnapshot thread)
    {
        if (thread.Status == ThreadStatus.Joining)
            return true;

        if (
            thread.Window.ReadTime > 0
            || thread.Pending is not [.., var last]
            || !ProgramOrder.Blocks(model, last)
            || last.Fence == BarrierKind.ReadBarrier
        )
            return false;

        return thread.Pending.Count(static access => access.Ticket != 0) <= (last.IsAccess ? 1 : 0);
    }

    StepResult Step(Memory memory, ThreadSnapshot thread, ThreadMove move)
    {
        if (cache?.Find(thread, move, memory) is { } known)
            return known;

        List<StepEvent>? log = observer is null ? null : [];
        StepResult result = Stepper.Step(world, setup, memory, thread, move, log);
        observer?.Invoke(thread, log!);
        cache?.Add(thread, move, result);
        return result;
    }

    State Apply(State state, int mover, StepResult step)
    {
        ThreadSnapshot[] threads = state.Threads.AsSpan().ToArray();
        for (int other = 0; other < threads.Length; other++)
            threads[other] = other == mover ? step.Thread! : Told(threads[other], step.Effects);

        if (step.Thread is null || step.Started.Length > 0)
            threads =
            [
                .. threads
                    .OfType<ThreadSnapshot>()
                    .Concat(step.Started)
                    .OrderBy(static thread => thread.Identity.Number),
            ];

        return new(state.Memory.With(step.Writes), threads) { Spent = state.Spent };
    }

    ThreadSnapshot Told(ThreadSnapshot thread, SharedEffects effects)
    {
        if (effects.FencesAllThreads && setup.Model.TakesCodeAsWritten)
            return thread with { Window = Window.Empty };

        if (effects.Changes.Count == 0 || WillForget(setup.Model, thread))
            return thread;

        Window window = thread.Window;
        foreach (Past change in effects.Changes)
        {
            if (world.Knowledge.UsageOf(change.Location).IsWatchedBy(thread.Name))
                window = world.Knowledge.RemembersOldValues(thread.Name)
                    ? window.Add(change)
                    : window.AddToSet(change.Location);
        }

        return window == thread.Window ? thread : thread with { Window = window };
    }

    void CheckForRaces(State state, int mover, SharedEffects effects)
    {
        foreach (PendingAccess access in effects.RaceChecks)
        {
            for (int other = 0; other < state.Threads.Length; other++)
            {
                if (other != mover)
                    CheckForRace(access, state.Threads[other].Pending);
            }
        }
    }

    void CheckForRace(PendingAccess access, PendingAccess[] inFlight)
    {
        foreach (PendingAccess other in inFlight)
        {
            if (access.ConflictsWith(other))
                world.Knowledge.UsageOf(access.Location).NoteRace((byte)(access.Location.Mask | other.Location.Mask));
        }
    }
}
