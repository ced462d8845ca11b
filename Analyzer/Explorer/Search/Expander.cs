using RgCheck.Explorer.Interpreter;

namespace RgCheck.Explorer.Search;

/// <summary>A move and the state that it leads to.</summary>
/// <param name="State">Null if that state was visited before this batch.</param>
readonly record struct Successor(Move Move, Fingerprint Print, State? State, StepTraits Traits);

/// <summary>All that one state leads to.</summary>
sealed class Expansion
{
    public List<Move> Moves { get; } = [];
    public List<Successor> Successors { get; } = [];
    public long Operations { get; set; }

    /// <summary>Whether a move was left out for a bound.</summary>
    public bool IsCut { get; set; }

    public bool HasRace { get; set; }

    /// <summary>The first move that fails.</summary>
    public (Move Move, StepFailure Failure)? Failing { get; set; }
}

/// <summary>Makes every move of a state. It changes nothing that another worker reads, so many run side by side.</summary>
sealed class Expander(World world, Setup setup, Bounds bounds, StepCache? cache, Func<Fingerprint, bool> isVisited)
{
    readonly Transitions transitions = new(world, setup, cache);

    public Expansion Expand(State state)
    {
        var expansion = new Expansion();
        Moves.From(setup.Model, state, expansion.Moves);
        expansion.HasRace = GuardedRace.Find(world, state, expansion.Moves) is not null;
        foreach (Move move in expansion.Moves)
        {
            if (bounds.After(state, move, expansion.Moves) is { } spent)
                Follow(state, move, spent, expansion);
            else
                expansion.IsCut = true;
        }

        return expansion;
    }

    void Follow(State state, Move move, Spent spent, Expansion expansion)
    {
        Transition transition = transitions.Take(state, move);
        expansion.Operations += transition.Operations;
        if (transition.Next is not { } next)
        {
            expansion.Failing ??= (move, transition.Failure!);
            return;
        }

        if (transition.Traits.HasFlag(StepTraits.Loops))
            spent = spent with { Running = null };

        if (spent != next.Spent)
            next = next with { Spent = spent };

        Fingerprint print = next.Print();
        bool isOld = isVisited(print);
        if (!isOld && Transitions.WithoutGarbage(next) is var collected && !ReferenceEquals(collected, next))
        {
            next = collected;
            print = next.Print();
            isOld = isVisited(print);
        }

        expansion.Successors.Add(new(move, print, isOld ? null : next, transition.Traits));
    }
}
