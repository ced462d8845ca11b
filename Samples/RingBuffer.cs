using System.Diagnostics.CodeAnalysis;
using static RgCheck.Spec;

namespace RgCheck.Samples;

/// <summary>
/// Lamport's bounded queue for one producer and one consumer. Each may see an old value of the other's counter, which
/// only makes the queue look fuller or emptier than it is. So it needs no full fence.
/// </summary>
[Verified(MemoryModel.DotNet, Threads = 2)]
[Invariant("0 <= head && head <= tail && tail - head <= Capacity")]
[Rely("Old(head) <= head && Old(tail) <= tail")]
[Rely("Me == Producer ? tail == Old(tail) : head == Old(head)")]
public sealed partial class RingBuffer<T>
{
    /// <summary>How many items the queue holds.</summary>
    public const int Capacity = 256;

    const int Producer = 0;
    const int Consumer = 1;

    [GuardedBy(
        "i => Me == Producer ? tail - head < Capacity && i == tail % Capacity : head < tail && i == head % Capacity"
    )]
    readonly T[] items = new T[Capacity];
    long head;
    long tail;

    /// <summary>Adds an item, unless the queue is full. Only the producer's thread may call it.</summary>
    /// <exception cref="OverflowException">The queue has already passed on 2^63 - 1 items.</exception>
    [Requires("Me == Producer")]
    public bool TryAdd(T item)
    {
        long next = tail;
        if (next == long.MaxValue)
            throw new OverflowException("The queue's counters are used up.");
        if (next - Volatile.Read(ref head) >= Capacity)
            return false;
        items[next % Capacity] = item;
        Volatile.Write(ref tail, next + 1);
        return true;
    }

    /// <summary>Takes the oldest item, unless the queue is empty. Only the consumer's thread may call it.</summary>
    [Requires("Me == Consumer")]
    public bool TryTake([MaybeNullWhen(false)] out T item)
    {
        long next = head;
        if (next >= Volatile.Read(ref tail))
        {
            item = default;
            return false;
        }
        item = items[next % Capacity];
        items[next % Capacity] = default!;
        Volatile.Write(ref head, next + 1);
        return true;
    }
}
