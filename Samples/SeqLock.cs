using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// A sequence lock around a range. One writer makes the version odd while it changes the two ends. Any number of
/// readers write nothing, and retry until the same even version brackets their reads, so none sees a mixed range.
/// </summary>
[Verified]
[Invariant("version >= 0 && Implies(version % 2 == 0, low <= high)")]
[Rely("Implies(Me == Writer, version == Old(version) && low == Old(low) && high == Old(high))")]
[Rely("Old(version) <= version")]
[Rely("Implies(version == Old(version) && version % 2 == 0, low == Old(low) && high == Old(high))")]
public sealed partial class SeqLock
{
    const int Writer = 0;

    long version;
    int low;
    int high;

    /// <summary>Replaces the range. Only the writer's thread may call it.</summary>
    /// <exception cref="OverflowException">The version would wrap, after 2^62 writes, and could fool a slow reader.</exception>
    [Requires("Me == Writer && version % 2 == 0 && from <= to")]
    [Ensures("version % 2 == 0 && low == from && high == to")]
    public void Write(int from, int to)
    {
        long before = version;
        if (before > long.MaxValue - 2)
            throw new OverflowException("The lock's versions are used up.");
        version = before + 1;
        Volatile.Write(ref low, from);
        Volatile.Write(ref high, to);
        Volatile.Write(ref version, before + 2);
    }

    /// <summary>Returns the two ends of one range.</summary>
    [Requires("Me != Writer"), Ensures("Result<(int From, int To)>().From <= Result<(int From, int To)>().To")]
    public (int From, int To) Read()
    {
        var spinner = new SpinWait();
        while (true)
        {
            long before = Volatile.Read(ref version);
            int from = low;
            int to = high;
            Volatile.ReadBarrier();
            if (before % 2 == 0 && before == version)
                return (from, to);
            spinner.SpinOnce();
        }
    }
}
