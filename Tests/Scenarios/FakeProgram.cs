using System.Collections.Immutable;
using RgCheck.Engine.Scenarios;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Tests.Scenarios;

/// <summary>Stands in for the explorer and the source map. A site of the user's lies on the line that is its id.</summary>
sealed class FakeProgram : IScenarioSearch, ISourceMap
{
    public static SearchResult Pass { get; } = new(States: 7, Work: 7, Failure: null, Limit: null, Runtime: "10.0.1");

    public Func<SearchRequest, SearchResult> Answer { get; init; } = _ => Pass;

    public ImmutableArray<CodeSite> Shared { get; init; } = [];

    public List<SearchRequest> Requests { get; } = [];

    public static CodeSite User(int line, SiteKind kind, string text, string file = "/src/Test.cs") =>
        new(line, CodeOwner.User, "Test", "Test.Run", new(file, line, 1, line, 2), kind, text, Ordinal: 0);

    public static CodeSite Library(int id, SiteKind kind, string field, CodeOwner owner = CodeOwner.Package) =>
        new(id, owner, "Acme", "Lazy.Get", Statement: null, kind, field, Ordinal: 0);

    public SearchResult Search(SearchRequest request)
    {
        Requests.Add(request);
        return Answer(request);
    }

    public ImmutableArray<BarrierSite> BarrierSites() =>
        [.. Shared.Select(site => new BarrierSite(site, Strength.Plain, IsScalar: true, IsInLoop: false))];

    public SourcePlace? Locate(CodeSite site) =>
        site.Statement is null ? null : new(SpanOf(site), site.Member, site.Member == "Enter" ? "gate" : null);

    public ImmutableArray<BarrierEdit>? EditsAt(BarrierSite site, MemoryRules model) =>
        site.Site.Statement is null
            ? null
            :
            [
                .. UsefulBarriers
                    .Upgrades(site, model)
                    .Select(kind => new BarrierEdit(kind, Placement.At, SpanOf(site.Site))),
            ];

    public bool CanReportAt(SourceSpan span) => true;

    public bool IsInBuiltProject(SourceSpan span) => false;

    static SourceSpan SpanOf(CodeSite site) =>
        new(site.Statement!.Path, site.Statement.StartLine, Length: 1, site.Statement.StartLine);
}
