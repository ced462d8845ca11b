using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>A lock that admits one writer or any number of readers. It is neither fair nor reentrant.</summary>
[Verified]
[Invariant("writer == Nobody ? state == readers.Count : state == Writing && readers.IsEmpty")]
[Rely("(writer == Me) == (Old(writer) == Me) && readers.Contains(Me) == Old(readers).Contains(Me)")]
public sealed partial class ReaderWriterSpinLock
{
    const long Free = 0;
    const long Writing = -1;

    long state;

    [Ghost]
    int writer = Nobody;

    [Ghost]
    Set<int> readers;

    [Requires("!readers.Contains(Me) && writer != Me")]
    [Ensures("readers.Contains(Me) && writer == Nobody")]
    [Fence(Ordering.Acquire)]
    public void EnterRead()
    {
        var spinner = new SpinWait();
        long seen;
        do
        {
            while ((seen = Volatile.Read(ref state)) == Writing)
                spinner.SpinOnce(-1);
        } while (Interlocked.CompareExchange(ref state, seen + 1, seen) != seen);
        Ghost(readers = readers.Add(Me));
    }

    [Requires("readers.Contains(Me)"), Ensures("!readers.Contains(Me) && writer != Me"), Fence(Ordering.Release)]
    public void ExitRead()
    {
        Interlocked.Decrement(ref state);
        Ghost(readers = readers.Remove(Me));
    }

    [Requires("!readers.Contains(Me) && writer != Me")]
    [Ensures("writer == Me && readers.IsEmpty")]
    [Fence(Ordering.Acquire)]
    public void EnterWrite()
    {
        var spinner = new SpinWait();
        while (Interlocked.CompareExchange(ref state, Writing, Free) != Free)
            spinner.SpinOnce(-1);
        Ghost(writer = Me);
    }

    [Requires("writer == Me"), Ensures("!readers.Contains(Me) && writer != Me"), Fence(Ordering.Release)]
    public void ExitWrite()
    {
        Volatile.Write(ref state, Free);
        Ghost(writer = Nobody);
    }
}
