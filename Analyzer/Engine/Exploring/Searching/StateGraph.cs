namespace RgCheck.Engine.Exploring;

/// <summary>The steps between states, kept to find those from which the scenario can no longer end.</summary>
sealed class StateGraph
{
    readonly List<int> firstSteps = [],
        targets = [],
        ends = [];

    /// <summary>Adds the next state. The steps that follow are its own.</summary>
    public void Add(bool isEnd)
    {
        if (isEnd)
            ends.Add(firstSteps.Count);
        firstSteps.Add(targets.Count);
    }

    public void Link(int target) => targets.Add(target);

    /// <summary>The nearest state of a set that no step leaves and that has no end in it; null if there is none.</summary>
    public int? FindTrap()
    {
        int count = firstSteps.Count;
        int[] heads = [.. Enumerable.Repeat(-1, count)],
            links = new int[targets.Count],
            sources = new int[targets.Count];
        for (int state = 0; state < count; state++)
        {
            foreach (int step in StepsOf(state))
                (sources[step], links[step], heads[targets[step]]) = (state, heads[targets[step]], step);
        }
        IEnumerable<int> Before(int state)
        {
            for (int step = heads[state]; step >= 0; step = links[step])
                yield return sources[step];
        }
        int stuck = Array.IndexOf(Reach(ends, Before), false);
        while (stuck >= 0)
        {
            (bool[] onward, bool[] back) = (
                Reach([stuck], state => StepsOf(state).Select(step => targets[step])),
                Reach([stuck], Before)
            );
            int further = Enumerable.Range(0, count).LastOrDefault(state => onward[state] && !back[state]);
            if (further == 0)
                return Array.IndexOf(onward, true);
            stuck = further;
        }
        return null;
    }

    IEnumerable<int> StepsOf(int state) =>
        Enumerable.Range(
            firstSteps[state],
            (state + 1 < firstSteps.Count ? firstSteps[state + 1] : targets.Count) - firstSteps[state]
        );

    bool[] Reach(List<int> starts, Func<int, IEnumerable<int>> next)
    {
        bool[] reached = new bool[firstSteps.Count];
        starts.ForEach(state => reached[state] = true);
        for (var open = new Stack<int>(starts); open.Count > 0; )
        {
            foreach (int state in next(open.Pop()).Where(state => !reached[state]))
            {
                reached[state] = true;
                open.Push(state);
            }
        }
        return reached;
    }
}
