using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// Simpson's four-slot register passes a value of any size from one writer to one reader, and neither ever waits.
/// The writer avoids the pair that is being read, and within a pair the slot that was written last. The guard on
/// the data says that they never meet in a slot, so no value is torn.
/// </summary>
[Verified(MemoryModel.DotNet, Threads = 2)]
[Invariant("IsBit(latest) && IsBit(reading) && IsBit(slot[0]) && IsBit(slot[1])")]
[Invariant("IsBit(Pair(Writer)) && IsBit(Index(Writer)) && IsBit(Index(Reader))")]
[Invariant(
    """Implies(HasPair() && IsAt(Reader, "copying") && Pair(Writer) == reading, Index(Reader) == slot[reading])"""
)]
[Invariant("""Implies(IsAt(Writer, "copying"), Index(Writer) != slot[Pair(Writer)])""")]
[Rely("Implies(Me == Writer, slot[0] == Old(slot[0]) && slot[1] == Old(slot[1]) && latest == Old(latest))")]
[Rely("Implies(Me == Reader, reading == Old(reading))")]
public sealed partial class FourSlotRegister<T>
{
    const int Writer = 0;
    const int Reader = 1;

    [GuardedBy("""i => IsAt(Me, "copying") && i == 2 * (Me == Writer ? Pair(Me) : reading) + Index(Me)""")]
    readonly T[] data = new T[4];
    readonly int[] slot = new int[2];
    int latest;
    int reading;

    /// <summary>A register that holds <paramref name="initial"/> until the first write.</summary>
    public FourSlotRegister(T initial) => data[0] = initial;

    /// <summary>Replaces the value. Only the writer's thread may call it.</summary>
    [Requires("Me == Writer")]
    public void Write(T value)
    {
        int pair = 1 - Volatile.Read(ref reading);
        At("choosing");
        int index = 1 - slot[pair];
        At("copying");
        data[2 * pair + index] = value;
        Volatile.Write(ref slot[pair], index);
        At("publishing");
        Volatile.Write(ref latest, pair);
        Interlocked.MemoryBarrier();
    }

    /// <summary>Returns a whole value that was written. Only the reader's thread may call it.</summary>
    [Requires("Me == Reader")]
    public T Read()
    {
        int pair = latest;
        Volatile.Write(ref reading, pair);
        Interlocked.MemoryBarrier();
        int index = Volatile.Read(ref slot[pair]);
        At("copying");
        return data[2 * pair + index];
    }

    static bool IsBit(int n) => n is 0 or 1;

    static bool HasPair() => IsAt(Writer, "choosing") || IsAt(Writer, "copying");

    static int Pair(int thread) => Local<int>(thread, "pair");

    static int Index(int thread) => Local<int>(thread, "index");
}
