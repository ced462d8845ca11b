using RgCheck.Logic.Memory;

namespace RgCheck.Logic.Exploration;

/// <summary>The searches of one scenario. Later ones use what earlier ones learned about which variables race.</summary>
public interface IScenarioSearch
{
    SearchResult Search(SearchRequest request);

    /// <summary>Where a fix could add order, as far as the searches without barriers have run the code.</summary>
    ImmutableArray<BarrierSite> BarrierSites();
}

/// <summary>A class that is marked <c>[Scenario]</c>, in the first image of a program.</summary>
/// <param name="Type">Its metadata name, such as <c>Tests.Outer+Inner</c>.</param>
/// <param name="Model">The model that it is checked under. It decides whether the code sees an x64 or an Arm processor.</param>
/// <param name="MostStates">The budget of each search.</param>
/// <param name="Preemptions">If given, only executions with at most so many preemptions have to be tried.</param>
public sealed record ScenarioRequest(string Type, MemoryRules Model, int MostStates, int? Preemptions);

/// <summary>One search, under a model, with the code as it would be after some edits.</summary>
/// <param name="IsQuick">Whether to try only the executions with at most one access out of order, on a small budget.</param>
public sealed record SearchRequest(MemoryRules Model, ImmutableArray<SiteBarrier> Barriers, bool IsQuick);

/// <summary>
/// Order that is added to compiled code. On an access, <see cref="Placement.At"/> makes it stronger and
/// <see cref="Placement.After"/> adds a fence after it. On a statement, a fence goes before or after it.
/// </summary>
public sealed record SiteBarrier(int Site, BarrierKind Kind, Placement Placement);

/// <summary>An access of the user's or a package's to a variable that threads share, or a statement that runs one.</summary>
/// <param name="Strength">For an access, how it is written. A plain one is <see cref="Strength.Plain"/>.</param>
/// <param name="IsScalar">Whether it moves one number, pointer or reference, and not a struct.</param>
public sealed record BarrierSite(CodeSite Site, Strength Strength, bool IsScalar, bool IsInLoop);
