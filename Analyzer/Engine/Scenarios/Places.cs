using RgCheck.Logic;
using RgCheck.Logic.Exploration;

namespace RgCheck.Engine.Scenarios;

/// <summary>Finds the user's source for the places of an execution. A place in a library stands for the call of it.</summary>
sealed class Places(Scenario scenario, ISourceMap sources)
{
    public Scenario Scenario => scenario;

    /// <summary>Whether the instruction that runs is not the user's own.</summary>
    public static bool IsInLibrary(CodePlace place) =>
        place.Site.Owner != CodeOwner.User || place.Site.Id != place.Blamed.Id;

    public SourcePlace? SourceOf(CodePlace? place) => place is null ? null : sources.Locate(place.Blamed);

    public SourceSpan? SpanOf(CodePlace? place) => SourceOf(place)?.Span;

    public SourceSpan? SpanOf(ExecutionFailure failure) =>
        failure.Parts.Select(part => SpanOf(part.Place)).FirstOrDefault(span => span is not null);

    /// <summary>The first of the spans where a diagnostic can sit, or else the scenario's name.</summary>
    public SourceSpan FirstReportable(params SourceSpan?[] spans) =>
        spans.FirstOrDefault(span => span is not null && sources.CanReportAt(span)) ?? scenario.Span;
}
