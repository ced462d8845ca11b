using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// Simpson's four-slot register passes a value of any size from one writer to one reader, and neither ever waits.
/// The writer avoids the pair that is being read, and within a pair the slot that was written last. The guard on
/// the data says that they never meet in a slot, so no value is torn.
/// </summary>
[Verified(MemoryModel.DotNet, Threads = 2)]
[Invariant("IsBit(latest) && IsBit(reading) && IsBit(slot[0]) && IsBit(slot[1])")]
[Invariant("IsBit(writePair) && IsBit(writeIndex) && IsBit(readIndex)")]
[Invariant("Implies(hasPair && isReading && writePair == reading, readIndex == slot[reading])")]
[Invariant("Implies(isWriting, hasPair && writeIndex != slot[writePair])")]
[Rely("Implies(Me == Writer, slot[0] == Old(slot[0]) && slot[1] == Old(slot[1]) && latest == Old(latest))")]
[Rely("Implies(Me == Writer, hasPair == Old(hasPair) && isWriting == Old(isWriting))")]
[Rely("Implies(Me == Writer, writePair == Old(writePair) && writeIndex == Old(writeIndex))")]
[Rely("Implies(Me == Reader, reading == Old(reading) && isReading == Old(isReading) && readIndex == Old(readIndex))")]
public sealed partial class FourSlotRegister<T>
{
    const int Writer = 0, Reader = 1;

    [GuardedBy("i => Me == Writer ? isWriting && i == 2 * writePair + writeIndex : isReading && i == 2 * reading + readIndex")]
    readonly T[] data = new T[4];
    readonly int[] slot = new int[2];
    int latest, reading;

    [Ghost] bool hasPair, isWriting, isReading;
    [Ghost] int writePair, writeIndex, readIndex;

    /// <summary>A register that holds <paramref name="initial"/> until the first write.</summary>
    public FourSlotRegister(T initial) => data[0] = initial;

    /// <summary>Replaces the value. Only the writer's thread may call it.</summary>
    [Requires("Me == Writer && !hasPair"), Ensures("!hasPair")]
    public void Write(T value)
    {
        int pair = 1 - Volatile.Read(ref reading);
        Ghost(hasPair = true);
        Ghost(writePair = pair);
        int index = 1 - slot[pair];
        Ghost(isWriting = true);
        Ghost(writeIndex = index);

        data[2 * pair + index] = value;

        Volatile.Write(ref slot[pair], index);
        Ghost(hasPair = isWriting = false);
        Volatile.Write(ref latest, pair);
        Interlocked.MemoryBarrier();
    }

    /// <summary>Returns a whole value that was written. Only the reader's thread may call it.</summary>
    [Requires("Me == Reader")]
    public T Read()
    {
        int pair = latest;
        Volatile.Write(ref reading, pair);
        Ghost(isReading = false);
        Interlocked.MemoryBarrier();
        int index = Volatile.Read(ref slot[pair]);
        Ghost(isReading = true);
        Ghost(readIndex = index);

        return data[2 * pair + index];
    }

    static bool IsBit(int n) => n is 0 or 1;
}
