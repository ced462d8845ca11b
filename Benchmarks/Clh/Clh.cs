using RgCheck;

[Scenario(MemoryModel.Sequential)]
sealed class Clh
{
    const int Threads = 3;
    const int Rounds = 4;

    readonly bool[] pending = new bool[Threads + 1];
    int tail = Threads;
    int count;

    [Thread]
    void First() => Work(0);

    [Thread]
    void Second() => Work(1);

    [Thread]
    void Third() => Work(2);

    [Finally]
    void Check() => Spec.Assert(count == Threads * Rounds);

    void Work(int node)
    {
        for (int round = 0; round < Rounds; round++)
        {
            pending[node] = true;
            int prev = Interlocked.Exchange(ref tail, node);
            while (Volatile.Read(ref pending[prev])) { }
            count++;
            Volatile.Write(ref pending[node], false);
            node = prev;
        }
    }
}
