using RgCheck.Engine.Solving;
using RgCheck.Logic.Exploration;

namespace RgCheck.Engine.Scenarios.Hosting;

/// <summary>A program whose scenarios are explored in host processes. Each host is sent it once.</summary>
public sealed class HostedProgram(CompiledProgram program, SolverSettings settings)
{
    /// <summary>One search uses every core and may take a gigabyte, so more hosts would only get in each other's way.</summary>
    static readonly int MostHosts = Math.Min(Environment.ProcessorCount, 4);
    static readonly SemaphoreSlim Turns = new(MostHosts);
    static readonly IdleHosts Idle = new(MostHosts);

    readonly string id = Guid.NewGuid().ToString();

    /// <summary>Starts a host in the background, unless one is idle. Never throws or blocks.</summary>
    public static void Warm(SolverSettings settings) => Idle.Warm(HostCommand.ForExplorer(settings));

    /// <exception cref="SolverException">The host is missing or died.</exception>
    /// <exception cref="LimitException">The host ran out of memory.</exception>
    public T Explore<T>(ScenarioRequest scenario, Func<IScenarioSearch, T> use, CancellationToken cancellation)
    {
        Turns.Wait(cancellation);
        try
        {
            using var search = new HostedSearch(HostCommand.ForExplorer(settings), Idle, cancellation);
            search.Open(id, program, scenario);
            T result = use(search);
            search.Close();
            return result;
        }
        finally
        {
            Turns.Release();
        }
    }
}
