using RgCheck.Engine.Reordering;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>All that the searches of one scenario share, and their budget.</summary>
/// <param name="reduces">See <see cref="Contention"/>.</param>
sealed class Session(Scenario scenario, int mostStates, bool reduces, CancellationToken cancellation)
{
    const int OperationsPerState = 300;

    long operations;

    public Scenario Scenario => scenario;

    public Objects Objects { get; } = new();

    public Codes Codes { get; } = new();

    public Counters Counters => field ??= new(Codes);

    public Contention Contention { get; } = new(reduces);

    /// <summary>The places where a fix could add order, as the threads have met them.</summary>
    public Sites Sites { get; } = new();

    public int MostStates => mostStates;

    public void Restart() => operations = 0;

    public void Spend(int count)
    {
        if ((operations += count) > (long)OperationsPerState * mostStates)
            throw new LimitException($"its threads ran more than {(long)OperationsPerState * mostStates} operations");
        cancellation.ThrowIfCancellationRequested();
    }
}

/// <summary>What one search varies.</summary>
sealed record Setup(MemoryRules Model, BarrierSet Barriers);

/// <summary>A step of a trace.</summary>
/// <param name="Overtaken">The thread's earlier access that takes effect only after this one.</param>
sealed record Event(int Thread, Entry Access, Value Read, Value? Written, Entry? Overtaken);
