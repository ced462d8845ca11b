using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Barriers;

/// <summary>
/// Finds the cheapest edits after which a check holds. Each choice that fails is grown until one more edit would make it
/// hold; every fix needs one of the edits left out. The cheapest choice that meets all such needs is tried next.
/// </summary>
sealed class BarrierSearch(List<(BarrierEdit Edit, int Cost)> candidates, Func<IEnumerable<BarrierEdit>, bool> holds)
{
    /// <summary>Null if not even every edit together is enough.</summary>
    public ImmutableArray<BarrierEdit>? Run()
    {
        int[] all = [.. Enumerable.Range(0, candidates.Count).OrderBy(Cost)];
        if (!Holds(all))
            return null;
        List<HashSet<int>> needs = [];
        List<int> choice = [];
        while (!Holds(choice))
        {
            HashSet<int> need = [];
            Grow(choice, [.. all.Except(choice)], need, knownToHold: true);
            needs.Add(need);
            choice = HittingSet.Cheapest(needs, Cost);
        }
        // The hitting set may have settled for less than the best, so make sure that no edit can go or be weaker.
        foreach (int member in choice.OrderByDescending(Cost).ToList())
        {
            IEnumerable<int[]> replacements = all.Where(other =>
                    IsWeaker(candidates[other].Edit, candidates[member].Edit)
                )
                .Select(other => new[] { other })
                .Prepend([]);
            choice = replacements
                .Select(replacement => choice.Except([member]).Union(replacement).ToList())
                .FirstOrDefault(Holds)
                ?? choice;
        }
        return [.. choice.OrderBy(member => member).Select(member => candidates[member].Edit)];
    }

    static bool IsWeaker(BarrierEdit edit, BarrierEdit than) =>
        than.Kind == BarrierKind.FullFence && edit != than && edit with { Kind = than.Kind } == than;

    int Cost(int member) => candidates[member].Cost;

    bool Holds(IEnumerable<int> members) => holds(members.Select(member => candidates[member].Edit));

    void Grow(List<int> failing, int[] rest, HashSet<int> need, bool knownToHold = false)
    {
        if (!knownToHold && !Holds(failing.Concat(rest)))
            failing.AddRange(rest);
        else if (rest.Length <= 1)
            need.UnionWith(rest);
        else
        {
            Grow(failing, [.. rest.Take(rest.Length / 2)], need);
            Grow(failing, [.. rest.Skip(rest.Length / 2)], need);
        }
    }
}
