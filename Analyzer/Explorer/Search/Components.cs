namespace RgCheck.Explorer.Search;

/// <summary>Tarjan's search for the strongly connected components of a graph, without recursion.</summary>
sealed class Components
{
    const int Unvisited = 0;
    const int Done = int.MaxValue;

    readonly Func<int, IEnumerable<int>> next;
    readonly int[] lowest;
    readonly Stack<int> waiting = new();
    readonly Stack<(int Node, int Number, IEnumerator<int> Onward)> path = new();
    int visited;

    Components(int count, Func<int, IEnumerable<int>> next)
    {
        this.next = next;
        lowest = new int[count];
    }

    public static IEnumerable<List<int>> Of(int count, Func<int, IEnumerable<int>> next)
    {
        var search = new Components(count, next);
        return Enumerable.Range(0, count).SelectMany(search.From);
    }

    IEnumerable<List<int>> From(int root)
    {
        if (lowest[root] == Unvisited)
            Enter(root);

        while (path.TryPeek(out var top))
        {
            if (top.Onward.MoveNext())
            {
                Follow(top.Node, top.Onward.Current);
                continue;
            }

            path.Pop();
            if (lowest[top.Node] == top.Number)
                yield return Close(top.Node);
            else
                Follow(path.Peek().Node, top.Node);
        }
    }

    void Enter(int node)
    {
        visited++;
        lowest[node] = visited;
        waiting.Push(node);
        path.Push((node, visited, next(node).GetEnumerator()));
    }

    void Follow(int from, int to)
    {
        if (lowest[to] == Unvisited)
            Enter(to);
        else
            lowest[from] = Math.Min(lowest[from], lowest[to]);
    }

    List<int> Close(int root)
    {
        List<int> component = [];
        while (lowest[root] != Done)
        {
            component.Add(waiting.Pop());
            lowest[component[^1]] = Done;
        }

        return component;
    }
}
