using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.Search;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Traces;

/// <summary>The entry to this folder: runs a failing execution again, with every step interpreted, and says what happens in it.</summary>
sealed class Replay
{
    readonly World world;
    readonly Setup setup;
    readonly TraceRecorder recorder = new();
    readonly Transitions transitions;

    Replay(World world, Setup setup)
    {
        this.world = world;
        this.setup = setup;
        transitions = new(world, setup, cache: null, recorder.Record);
    }

    public static ExecutionFailure Of(World world, Setup setup, Witness witness) =>
        new Replay(world, setup).Run(witness);

    ExecutionFailure Run(Witness witness)
    {
        if (witness.Kind == WitnessKind.FailingStep)
        {
            Transition last = transitions.Take(Follow(witness.Start, witness.Path[..^1]), witness.Path[^1]);
            StepFailure failure = last.Failure!;
            return new(
                failure.Rule,
                [new(recorder.NameOf(last.FailedThread!), failure.Text, failure.Place)],
                null,
                recorder.Events
            );
        }

        State state = Follow(witness.Start, witness.Path);
        if (witness.Kind == WitnessKind.Race)
            return Race(state);

        recorder.Repeats = true;
        Follow(state, witness.Loop);
        return new(
            Rule.WaitsForEver,
            [.. Waiters(state, witness.Starved).Select(thread => Waiting(thread, witness.Starved is not null))],
            null,
            recorder.Events
        );
    }

    State Follow(State state, List<Move> moves) =>
        moves.Aggregate(state, (before, move) => Transitions.WithoutGarbage(transitions.Take(before, move).Next!));

    ExecutionFailure Race(State state)
    {
        List<Move> moves = [];
        Moves.From(setup.Model, state, moves);
        GuardedRace race = GuardedRace.Find(world, state, moves)!;
        string text = race.Rival is null
            ? $"'{FailurePart.Code}' is guarded, but this read races with a write"
            : $"'{FailurePart.Code}' is guarded, but races with another thread's access on {FailurePart.RelatedLine}";
        return new(
            Rule.Ownership,
            [new(recorder.NameOf(race.Thread), text, race.Access.Origin!.Place)],
            race.Rival?.Origin!.Place,
            recorder.Events
        );
    }

    /// <summary>A background thread may be idle for ever, so one is named only if it waits for a lock.</summary>
    static IEnumerable<ThreadSnapshot> Waiters(State state, ObjectName? starved) =>
        state
            .Threads.Where(thread => thread.Status != ThreadStatus.Joining && thread.Name == (starved ?? thread.Name))
            .Where(thread =>
                starved is not null
                || thread.Role <= ThreadRole.Foreground
                || BlockingAccess(thread)?.Role == AccessRole.TakesLock
            );

    static PendingAccess? BlockingAccess(ThreadSnapshot thread) =>
        Array.FindLast(thread.Pending, access => access.IsReal && access.Origin is not null);

    FailurePart Waiting(ThreadSnapshot thread, bool starves)
    {
        string name = recorder.NameOf(thread);
        Frame top = thread.Frames[^1];
        CodePlace place = BlockingAccess(thread)?.Origin!.Place
            ?? new(top.Op.Site.Description, top.Blamed().Description);
        if (place.Blamed.Owner == CodeOwner.Runtime && recorder.Awaits.OpenAwaitOf(thread.Name) is { } awaiting)
            return new(name, $"{name} awaits for ever at '{FailurePart.Code}' ({FailurePart.Line})", awaiting);

        return new(
            name,
            $"{name} {(starves ? "starves" : "waits for ever")} at '{FailurePart.Code}' ({FailurePart.Line})",
            place
        );
    }
}
