using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer.Interpreter;

/// <summary>The places where threads have touched what they share, from which a fix chooses its edits.</summary>
sealed class SharedSites
{
    readonly ConcurrentDictionary<Site, (Strength Strength, bool IsScalar)> accesses = new();
    readonly ConcurrentDictionary<Site, bool> calls = new();

    /// <param name="blamed">For an access inside a library, the user's call of it.</param>
    public void Note(Site site, Site blamed, Strength strength, bool isScalar)
    {
        if (site.Owner != CodeOwner.Runtime && site.Kind is SiteKind.Read or SiteKind.Write or SiteKind.Update)
            accesses.TryAdd(site, (strength, isScalar));

        if (blamed != site)
            calls.TryAdd(blamed, true);
    }

    public IEnumerable<(Site Site, BarrierSite Description)> All()
    {
        foreach ((Site site, (Strength strength, bool isScalar)) in accesses)
            yield return (site, new(site.Description, strength, isScalar, site.Source.IsInLoop(site)));

        var statements = accesses.Keys.Concat(calls.Keys).Select(site => site.Source.StatementOf(site)).OfType<Site>();
        foreach (Site statement in statements.Distinct())
            yield return (
                statement,
                new(statement.Description, Strength.Plain, false, statement.Source.IsInLoop(statement))
            );
    }
}
