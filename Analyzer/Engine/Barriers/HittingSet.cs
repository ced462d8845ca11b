namespace RgCheck.Engine.Barriers;

/// <summary>Finds the cheapest choice that has a member of each set. Past a fixed effort it settles for the best so far.</summary>
static class HittingSet
{
    const int MostBranches = 50_000;

    public static List<int> Cheapest(IReadOnlyList<HashSet<int>> sets, Func<int, int> cost)
    {
        List<int> best = [],
            chosen = [];
        HashSet<int> excluded = [];
        int least = int.MaxValue,
            branches = 0;
        void Extend(int spent)
        {
            List<int>[] open =
            [
                .. sets.Where(set => !chosen.Any(set.Contains))
                    .Select(set =>
                        set.Where(member => !excluded.Contains(member)).OrderBy(cost).ThenBy(member => member).ToList()
                    ),
            ];
            if (open.Length == 0)
            {
                (best, least) = ([.. chosen], spent);
                return;
            }
            if (open.Any(set => set.Count == 0 || spent + cost(set[0]) >= least))
                return;
            List<int> dearest = open.OrderByDescending(set => cost(set[0])).ThenBy(set => set.Count).First();
            foreach (
                int member in dearest.TakeWhile(member =>
                    spent + cost(member) < least && (++branches < MostBranches || least == int.MaxValue)
                )
            )
            {
                chosen.Add(member);
                Extend(spent + cost(member));
                chosen.RemoveAt(chosen.Count - 1);
                excluded.Add(member);
            }
            excluded.ExceptWith(dearest);
        }
        Extend(0);
        return best;
    }
}
