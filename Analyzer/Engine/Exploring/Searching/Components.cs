namespace RgCheck.Engine.Exploring;

/// <summary>Tarjan's search for the strongly connected components of a graph, without recursion.</summary>
static class Components
{
    /// <summary>Only those that have a cycle.</summary>
    public static IEnumerable<List<int>> Of(int count, Func<int, IEnumerable<int>> next)
    {
        const int Done = int.MaxValue;
        (int[] lowest, int visited, var waiting) = (new int[count], 0, new Stack<int>());
        var path = new Stack<(int Node, int Number, IEnumerator<int> Onward)>();
        void Enter(int node)
        {
            waiting.Push(node);
            path.Push((node, lowest[node] = ++visited, next(node).GetEnumerator()));
        }

        for (int root = 0; root < count; root++)
        {
            if (lowest[root] == 0)
                Enter(root);
            while (path.Count > 0)
            {
                (int node, int number, IEnumerator<int> onward) = path.Peek();
                if (onward.MoveNext())
                {
                    if (lowest[onward.Current] == 0)
                        Enter(onward.Current);
                    else
                        lowest[node] = Math.Min(lowest[node], lowest[onward.Current]);
                    continue;
                }

                path.Pop();
                if (lowest[node] < number)
                {
                    lowest[path.Peek().Node] = Math.Min(lowest[path.Peek().Node], lowest[node]);
                    continue;
                }

                List<int> component = [];
                while (lowest[node] != Done)
                {
                    component.Add(waiting.Pop());
                    lowest[component[^1]] = Done;
                }
                if (component.Count > 1 || next(node).Contains(node))
                    yield return component;
            }
        }
    }
}
