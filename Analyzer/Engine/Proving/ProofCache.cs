namespace RgCheck.Engine.Proving;

/// <summary>
/// What a solver has answered, by the content of what it was asked, so that a check with the cache ends as one without it.
/// It forgets the older half when it is full. Any thread may use it.
/// </summary>
public sealed class ProofCache
{
    const int MostEntries = 20_000;

    readonly object sync = new();
    Dictionary<object, object?> recent = [],
        older = [];

    /// <param name="key">Must be small: it outlives the formulas that it stands for.</param>
    internal T GetOrAdd<T>(object key, Func<T> ask, Func<T, bool>? keeps = null)
    {
        object? answer;
        bool known;
        lock (sync)
            known = recent.TryGetValue(key, out answer) || older.TryGetValue(key, out answer);
        answer = known ? answer : ask();
        lock (sync)
        {
            if (recent.Count >= MostEntries)
                (recent, older) = ([], recent);
            if (keeps?.Invoke((T)answer!) != false)
                recent[key] = answer;
        }

        return (T)answer!;
    }
}
