using RgCheck.Logic;
using RgCheck.Logic.Exploration;

namespace RgCheck.Engine.Scenarios;

/// <summary>A well-formed class that is marked <c>[Scenario]</c>.</summary>
/// <param name="Span">Its name, where a diagnostic sits that has no better place.</param>
/// <param name="Threads">How many of its methods are marked <c>[Thread]</c>.</param>
public sealed record Scenario(string Name, SourceSpan Span, int Threads, ScenarioRequest Request)
{
    public const int DefaultStates = 1_000_000;
}
