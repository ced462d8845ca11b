using RgCheck.Samples;
using static RgCheck.Tests.Samples.Crowd;

namespace RgCheck.Tests.Samples;

/// <summary>The compiled samples on real threads. Every wait yields, so they end on any number of cores.</summary>
public sealed class RealThreadTests
{
    const int Rounds = 20_000,
        Contenders = 4;

    static readonly Dictionary<string, Func<ILock>> Makers = new()
    {
        [nameof(TestAndTestAndSetLock)] = () => new TestAndTestAndSetLock(),
        // Its counters wrap during the test.
        [nameof(TicketLock)] = () => new TicketLock(uint.MaxValue - Rounds),
        [nameof(ClhLock)] = () => new ClhLock(Contenders),
        [nameof(ScottClhLock)] = () => new ScottClhLock(Contenders),
        [nameof(McsLock)] = () => new McsLock(Contenders),
        [nameof(ArrayQueueLock)] = () => new ArrayQueueLock(Contenders),
    };

    public static TheoryData<string> Locks => [.. Makers.Keys];

    [Theory]
    [MemberData(nameof(Locks))]
    public async Task A_lock_loses_no_update_and_serves_the_client(string name)
    {
        ILock gate = Makers[name]();
        using var nodes = gate as IDisposable;
        await LosesNoUpdateAsync(Contenders, gate.Enter, gate.Exit);

        var account = new Account(gate);
        await TogetherAsync(Contenders, me => Repeat(_ => Assert.True(account.TrySave(me, 1))));
        Assert.Equal((Account.Total - (Contenders * Rounds), Contenders * Rounds), account.Balances(0));
    }

    [Fact]
    public Task Readers_never_see_a_writer_at_work()
    {
        var gate = new ReaderWriterSpinLock();
        (int first, int second) = (0, 0);
        return FollowAsync(
            readers: 1,
            round =>
            {
                gate.EnterWrite();
                (first, second) = (round, round);
                gate.ExitWrite();
            },
            () =>
            {
                gate.EnterRead();
                (int a, int b) = (first, second);
                gate.ExitRead();
                Assert.Equal(a, b);
                return a;
            }
        );
    }

    [Fact]
    public async Task The_stack_gives_back_each_item_once()
    {
        var stack = new TreiberStack<int>();
        int[] popped = new int[Contenders * Rounds];
        await TogetherAsync(Contenders, me => Repeat(round =>
            {
                stack.Push((me * Rounds) + round);
                Assert.True(stack.TryPop(out popped[(me * Rounds) + round - 1]));
            }));
        Assert.Equal(Enumerable.Range(1, popped.Length), popped.Order());
        Assert.False(stack.TryPop(out _));
    }

    [Fact]
    public Task The_decrement_lock_loses_no_update()
    {
        var gate = new DecrementSpinLock();
        return LosesNoUpdateAsync(Contenders, _ => gate.Enter(), _ => gate.Exit());
    }

    [Fact]
    public Task Petersons_lock_loses_no_update()
    {
        var gate = new PetersonLock();
        return LosesNoUpdateAsync(2, gate.Enter, gate.Exit);
    }

    [Fact]
    public async Task Petersons_count_gives_each_number_once()
    {
        var gate = new PetersonLock();
        long[] drawn = new long[2 * Rounds];
        await TogetherAsync(2, me => Repeat(round => drawn[me * Rounds + round - 1] = gate.Increment(me)));
        Assert.Equal(Enumerable.Range(1, drawn.Length).Select(number => (long)number), drawn.Order());
    }

    [Fact]
    public Task The_register_gives_whole_values_in_order()
    {
        static (long, long, long, long) Wide(long n) => (n, ~n, 3 * n, -n);
        var register = new FourSlotRegister<(long Number, long, long, long)>(Wide(0));
        return FollowAsync(
            readers: 1,
            round => register.Write(Wide(round)),
            () =>
            {
                var value = register.Read();
                Assert.Equal(Wide(value.Number), value);
                return value.Number;
            }
        );
    }

    [Fact]
    public Task The_seqlock_gives_whole_ranges_in_order()
    {
        var range = new SeqLock();
        return FollowAsync(
            readers: Contenders - 1,
            round => range.Write(round, 2 * round),
            () =>
            {
                (int from, int to) = range.Read();
                Assert.Equal(2 * from, to);
                return from;
            }
        );
    }

    [Fact]
    public async Task The_ring_buffer_passes_on_every_item_in_order()
    {
        var ring = new RingBuffer<int>();
        List<int> taken = [];
        bool Take()
        {
            if (!ring.TryTake(out int item))
                return false;
            taken.Add(item);
            return true;
        }
        await TogetherAsync(2, me => Repeat(round => SpinWait.SpinUntil(() => me == 0 ? ring.TryAdd(round) : Take())));
        Assert.Equal(Enumerable.Range(1, Rounds), taken);
    }

    [Fact]
    public void The_ring_buffer_holds_exactly_its_capacity()
    {
        var ring = new RingBuffer<int>();
        Assert.False(ring.TryTake(out _));
        Assert.Equal(RingBuffer<int>.Capacity, Enumerable.Range(0, Rounds).Count(ring.TryAdd));
        Assert.Equal(RingBuffer<int>.Capacity, Enumerable.Range(0, Rounds).Count(round => ring.TryTake(out _)));
    }

    static async Task LosesNoUpdateAsync(int threads, Action<int> enter, Action<int> exit)
    {
        int count = 0;
        await TogetherAsync(threads, me => Repeat(round =>
            {
                enter(me);
                int seen = count;
                // Invites another thread in, even on a single core.
                if (round % 1000 == 0)
                    Thread.Yield();
                count = seen + 1;
                exit(me);
            }));
        Assert.Equal(threads * Rounds, count);
    }

    /// <summary>One thread writes the number of each round. Each reader must reach the last, and never go back.</summary>
    static Task FollowAsync(int readers, Action<int> write, Func<long> read) => TogetherAsync(1 + readers, me =>
        {
            if (me == 0)
            {
                Repeat(write);
                return;
            }
            for (long last = 0; last < Rounds; )
            {
                long next = read();
                Assert.InRange(next, last, Rounds);
                if (next == last)
                    Thread.Yield();
                last = next;
            }
        });

    static void Repeat(Action<int> action)
    {
        for (int round = 1; round <= Rounds; round++)
            action(round);
    }
}
