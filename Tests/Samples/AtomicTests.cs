namespace RgCheck.Tests.Samples;

/// <summary><c>Atomic</c> and <c>Ptr</c> really run, so each width must give what the prover's model of it does.</summary>
public sealed unsafe class AtomicTests
{
    [Theory]
    [InlineData(Ordering.Relaxed)]
    [InlineData(Ordering.Full)]
    public void Unsigned_values_wrap_and_compare_whole(Ordering ordering)
    {
        (uint narrow, ulong wide) = (uint.MaxValue, ulong.MaxValue);
        Assert.Equal((1u, 1ul), (Atomic.Add(ref narrow, 2, ordering), Atomic.Add(ref wide, 2, ordering)));
        Assert.Equal(
            (1u, 1ul),
            (Atomic.Exchange(ref narrow, uint.MaxValue, ordering), Atomic.Exchange(ref wide, ulong.MaxValue, ordering))
        );
        Assert.Equal(
            (uint.MaxValue, ulong.MaxValue),
            (
                Atomic.CompareExchange(ref narrow, 5, 0, ordering),
                Atomic.CompareExchange(ref wide, 5, ulong.MaxValue, ordering)
            )
        );
        Assert.Equal((uint.MaxValue, 5ul), (Atomic.Read(ref narrow, ordering), Atomic.Read(ref wide, ordering)));
    }

    [Fact]
    public void Pointers_are_stored_and_compared()
    {
        int* cells = stackalloc[] { 10, 11, 12 };
        int* cursor = null;
        Atomic.Write(ref cursor, cells, Ordering.Release);
        Assert.Equal(10, *Atomic.Exchange(ref cursor, cells + 1, Ordering.Relaxed));
        Assert.Equal(11, *Atomic.CompareExchange(ref cursor, cells + 2, cells, Ordering.Full));
        Assert.Equal(11, *Atomic.CompareExchange(ref cursor, cells + 2, cells + 1, Ordering.Full));
        Ptr<int> last = Atomic.Read(ref cursor, Ordering.Acquire);
        Assert.Equal(12, last.Target);
        Assert.True(last == cells + 2 && last != cells);
    }
}
