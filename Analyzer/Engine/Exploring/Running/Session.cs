using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>All that the searches of one client share, and their budget.</summary>
/// <param name="reduces">See <see cref="Contention"/>.</param>
sealed class Session(Client client, int mostStates, bool reduces, CancellationToken cancellation)
{
    const int OperationsPerState = 300;

    readonly Dictionary<(SourceSpan Load, int Object), ushort> stamps = [];
    long operations;

    public Client Client => client;

    public Objects Objects { get; } = new();

    public Codes Codes { get; } = new();

    public Contents Contents { get; } = new();

    public Counters Counters => field ??= new(Codes, Contention);

    public UnusedLoads UnusedLoads => field ??= new(Codes);

    public Contention Contention { get; } = new(reduces);

    public int MostStates => mostStates;

    /// <summary>The number of steps within which the running search has found no failure.</summary>
    public int Depth { get; set; }

    /// <summary>Names a load with the object that it gave; see <see cref="Taint"/>.</summary>
    public ushort Stamp(SourceSpan load, int result) =>
        stamps.TryGetValue((load, result), out ushort stamp) ? stamp
        : stamps.Count + 1 < Taint.Any ? stamps[(load, result)] = (ushort)(stamps.Count + 1)
        : throw new LimitException("its threads read too many different references");

    public void Restart() => (operations, Depth) = (0, 0);

    public void Spend(int count)
    {
        if ((operations += count) > (long)OperationsPerState * mostStates)
            throw new LimitException($"its threads ran more than {(long)OperationsPerState * mostStates} operations");
        cancellation.ThrowIfCancellationRequested();
    }
}

/// <summary>A step of a trace.</summary>
/// <param name="Overtaken">The thread's earlier access that takes effect only after this one.</param>
sealed record Event(int Thread, Entry Access, Value Read, Value? Written, Entry? Overtaken)
{
    /// <summary>What the thread does, if that is not an access.</summary>
    public string? Action { get; init; }

    /// <summary>Whether it is part of a loop that the execution then goes round for ever.</summary>
    public bool Repeats { get; init; }

    public static Event Of(int thread, Origin origin, string action) =>
        new(thread, new(AccessKind.Read, Strength.Plain, 0, origin), default, null, null) { Action = action };
}
