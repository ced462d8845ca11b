using RgCheck.Explorer.Harnesses;
using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.Search;
using RgCheck.Explorer.Traces;

namespace RgCheck.Explorer;

/// <summary>
/// The entry to the explorer, which tries every execution of a scenario's compiled code. Each folder uses only those before it:
/// <list type="number">
/// <item><c>Metadata</c> reads assemblies, and knows types, layouts and dispatch.</item>
/// <item><c>Heap</c> has values, objects and the one shared memory.</item>
/// <item><c>Translation</c> turns IL, or the model that replaces it, into ops.</item>
/// <item><c>WeakMemory</c> says when a thread's accesses take effect.</item>
/// <item><c>Interpreter</c> runs one step of one thread.</item>
/// <item><c>Harnesses</c> says what the threads of a scenario run.</item>
/// <item><c>Search</c> visits the states.</item>
/// <item><c>Traces</c> puts a failing execution into words.</item>
/// </list>
/// </summary>
public sealed class ScenarioSearch(LoadedProgram program, ScenarioRequest scenario, CancellationToken cancellation)
    : IScenarioSearch
{
    /// <summary>The second is tried only if the code asks how many processors there are.</summary>
    static readonly int[] ProcessorCounts = [2, 1];

    readonly List<World> worlds = [];

    /// <summary>If false, every access is a step and no step is reused. The tests compare the two.</summary>
    internal bool Reduces { get; init; } = true;

    /// <summary>Told of states in which every thread has ended. Only static fields, and what they hold, are left in those.</summary>
    internal Action<State>? Ended { get; init; }

    public SearchResult Search(SearchRequest request)
    {
        try
        {
            return SearchAll(request);
        }
        catch (UnsupportedException unsupported)
        {
            return Refusal(unsupported.Message);
        }
        catch (BadImageFormatException damage)
        {
            return Refusal(UnsupportedException.Damaged(damage));
        }
    }

    public ImmutableArray<BarrierSite> BarrierSites() =>
        [
            .. worlds
                .SelectMany(world => world.Sites.All())
                .DistinctBy(each => each.Site)
                .OrderBy(each => each.Site.Source.Hash)
                .ThenBy(each => each.Site.Offset)
                .ThenBy(each => each.Site.Kind)
                .Select(each => each.Description),
        ];

    SearchResult Refusal(string reason) =>
        new(0, 0, new(Rule.Unsupported, [new(null, reason, null)], null, []), null, program.RuntimeVersion);

    SearchResult SearchAll(SearchRequest request)
    {
        var harness = new ScenarioHarness(program.Library, program.FindType(scenario.Type));
        var result = new SearchResult(0, 0, null, null, program.RuntimeVersion);
        foreach (
            (World world, Setup setup) in Variants(
                new(request.Model, request.Barriers.ToLookup(barrier => barrier.Site))
            )
        )
        {
            var strategy = new Strategy(world, setup, harness, scenario.MostStates) { Ended = Ended };
            Verdict verdict = request.IsQuick
                ? strategy.Skim(scenario.Preemptions)
                : strategy.Finish(scenario.Preemptions);
            result = result with
            {
                States = result.States + verdict.States,
                Work = result.Work + strategy.Work,
                Limit = result.Limit ?? verdict.Limit,
            };
            if (verdict.Witness is not { } witness)
                continue;

            ExecutionFailure failure = Replay.Of(world, setup, witness);
            world.Sites.NoteReorderings(failure.Trace);
            ExecutionFailure? assertion = witness.FailedAssertion is { } second
                ? Replay.Of(world, setup, second)
                : null;
            return result with { Failure = failure, Limit = null, FailedAssertion = assertion };
        }

        return result;
    }

    /// <summary>Which further variants are needed is known only once the first has been searched, so this is lazy.</summary>
    IEnumerable<(World World, Setup Setup)> Variants(Setup setup)
    {
        for (int at = 0; at < ProcessorCounts.Length && (at == 0 || worlds[0].WasAskedForProcessorCount); at++)
        {
            if (at == worlds.Count)
                worlds.Add(
                    new(
                        program.Library,
                        isX86: scenario.Model.KeepsOtherPairs,
                        ProcessorCounts[at],
                        Reduces,
                        cancellation
                    )
                );

            yield return (worlds[at], setup);
            if (worlds[at].HasInnerAssertions)
                yield return (worlds[at], setup with { ChecksInnerAssertions = true });
        }
    }
}
