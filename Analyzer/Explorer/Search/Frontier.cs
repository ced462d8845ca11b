namespace RgCheck.Explorer.Search;

/// <summary>The states that have been reached and not yet expanded, handed out in batches that do not depend on the machine.</summary>
sealed class Frontier(bool goesDeep)
{
    const int BroadBatch = 512;
    const int DeepBatch = 8;
    const int Seed = 1;

    readonly Queue<(int Number, State State)> nearest = new();
    readonly List<(int Number, State State)> deepest = [];
    readonly Random random = new(Seed);

    public bool IsEmpty => nearest.Count + deepest.Count == 0;

    public void Add(int number, State state)
    {
        if (!goesDeep)
        {
            nearest.Enqueue((number, state));
            return;
        }

        // It changes places with one of the last few, so that no thread always goes first.
        deepest.Add((number, state));
        int other = deepest.Count - 1 - random.Next(Math.Min(deepest.Count, DeepBatch));
        (deepest[other], deepest[^1]) = (deepest[^1], deepest[other]);
    }

    public (int Number, State State)[] TakeBatch()
    {
        if (!goesDeep)
            return [.. Enumerable.Range(0, Math.Min(nearest.Count, BroadBatch)).Select(_ => nearest.Dequeue())];

        int start = Math.Max(0, deepest.Count - DeepBatch);
        (int, State)[] batch = [.. deepest[start..]];
        deepest.RemoveRange(start, batch.Length);
        return batch;
    }
}
