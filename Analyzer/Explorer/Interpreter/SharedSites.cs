using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>The places where threads have touched what they share, from which a fix chooses its edits.</summary>
sealed class SharedSites
{
    readonly ConcurrentDictionary<Site, (Strength Strength, bool IsScalar)> accesses = new();
    readonly ConcurrentDictionary<Site, bool> calls = new();
    readonly HashSet<string> suspectTypes = [];

    /// <param name="blamed">For an access inside a library, the user's call of it.</param>
    public void Note(Site site, Site blamed, Strength strength, bool isScalar)
    {
        if (site.Kind is SiteKind.Read or SiteKind.Write or SiteKind.Update)
            accesses.TryAdd(site, (strength, isScalar));

        if (blamed != site)
            calls.TryAdd(blamed, true);
    }

    /// <summary>
    /// The runtime has too many accesses to try barriers at them all. Those of a type are offered once a failing
    /// execution has reordered two of them.
    /// </summary>
    public void NoteReorderings(ImmutableArray<TraceEvent> trace)
    {
        foreach (TraceEvent step in trace)
        {
            CodeSite site = step.Access.Place.Site;
            if (
                site.Owner == CodeOwner.Runtime
                && step.Overtaken?.Place.Site is { } overtaken
                && overtaken.Assembly == site.Assembly
            )
                suspectTypes.UnionWith([TypeOf(site), TypeOf(overtaken)]);
        }
    }

    public IEnumerable<(Site Site, BarrierSite Description)> All()
    {
        foreach ((Site site, (Strength strength, bool isScalar)) in accesses)
        {
            if (site.Owner != CodeOwner.Runtime || (strength == Strength.Plain && IsSuspect(site.Description)))
                yield return (site, new(site.Description, strength, isScalar, site.Source.IsInLoop(site)));
        }

        var statements = accesses.Keys.Concat(calls.Keys).Select(site => site.Source.StatementOf(site)).OfType<Site>();
        foreach (Site statement in statements.Distinct())
            yield return (
                statement,
                new(statement.Description, Strength.Plain, false, statement.Source.IsInLoop(statement))
            );
    }

    static string TypeOf(CodeSite site) => $"{site.Assembly} {site.Method.Split('.')[0]}";

    bool IsSuspect(CodeSite site) => site.Assembly != AssemblyFinder.ModelsName && suspectTypes.Contains(TypeOf(site));
}
