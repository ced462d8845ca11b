// Code with no annotations, of which Benchmarks/speed builds 1,000 copies.
public sealed class Ledger
{
    readonly object sync = new();
    readonly List<decimal> entries = [];
    int cursor;

    public void Add(decimal amount)
    {
        lock (sync)
            entries.Add(amount);
    }

    public decimal SumFrom(int first)
    {
        decimal sum = 0;
        for (int i = first; i < entries.Count; i++)
            sum += entries[i];
        return sum;
    }

    public void SkipZeros()
    {
        while (cursor < entries.Count && entries[cursor] == 0)
            cursor++;
    }

    public IEnumerable<string> Lines() => entries.Where(entry => entry != 0).Select((entry, i) => $"{i}: {entry:F2}");
}
