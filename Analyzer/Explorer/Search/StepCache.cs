using RgCheck.Explorer.Interpreter;

namespace RgCheck.Explorer.Search;

/// <summary>
/// A thread in one state makes a move in the same way whenever the words that it reads hold the same. So each such step
/// is interpreted once and reused after that, and states share their threads. It holds only while nothing is learned.
/// </summary>
sealed class StepCache
{
    const int MostResultsOfAMove = 48;
    const long MostWords = 3_000_000;

    readonly ConcurrentDictionary<(Fingerprint Thread, ThreadMove Move), StepResult[]> known = new();
    long words;

    public StepResult? Find(ThreadSnapshot thread, ThreadMove move, Memory memory)
    {
        if (!known.TryGetValue((thread.Print, move), out StepResult[]? results))
            return null;

        foreach (StepResult result in results)
        {
            if (WouldReadTheSame(result, memory))
                return result;
        }

        return null;
    }

    /// <summary>Two workers may add to one list at once, and one result is then lost, which costs only time.</summary>
    public void Add(ThreadSnapshot thread, ThreadMove move, StepResult result)
    {
        const int wordsOfAThread = 40;
        if (Interlocked.Add(ref words, result.Reads.Length + result.Writes.Length + wordsOfAThread) > MostWords)
            Clear();

        StepResult[] older = known.GetValueOrDefault((thread.Print, move), []);
        known[(thread.Print, move)] = [result, .. older.AsSpan(0, Math.Min(older.Length, MostResultsOfAMove - 1))];
    }

    public void Clear()
    {
        Interlocked.Exchange(ref words, 0);
        known.Clear();
    }

    static bool WouldReadTheSame(StepResult result, Memory memory)
    {
        foreach ((Cell cell, Value value) in result.Reads)
        {
            if (!memory.Read(cell).SameAs(value))
                return false;
        }

        return true;
    }
}
