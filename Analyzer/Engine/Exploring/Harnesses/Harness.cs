using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Decides what the threads run. Thread 0 only sets things up and checks the end.</summary>
abstract class Harness(MemoryRules model, int threads)
{
    public MemoryRules Model => model;

    public State Start(Contents contents) =>
        new(
            new(contents, [], default),
            [.. Enumerable.Range(0, threads + 1).Select(_ => new ThreadState([], [], []) { Status = Status.Waiting })],
            Phase.Constructing
        );

    public abstract string NameOf(int thread);

    /// <summary>One of the runtime's own exceptions, by its name in <c>System</c>; null if no code can catch it.</summary>
    public abstract RuntimeType? Exception(string name);

    /// <summary>Whether fair loops are looked for, which needs every step to be kept.</summary>
    public abstract bool ChecksProgress(Session session);

    public virtual Promise PromiseOf(Procedure procedure) => procedure.Promise;

    /// <summary>The threads, as bits, that are between calls and must make another.</summary>
    public virtual int Due(Session session, Setup setup, State state) => 0;

    public virtual bool MeetsObligation(Move move) => true;

    /// <summary>The moves that start some code.</summary>
    public abstract IEnumerable<Move> Starts(State state);

    /// <summary>Null if the move is not one that the harness can make.</summary>
    public abstract State? Make(Machine machine, Move move);
}
