using System.Collections.Concurrent;
using RgCheck.Samples;
using static RgCheck.Tests.Samples.Crowd;

namespace RgCheck.Tests.Samples;

/// <summary>The compiled kernel samples, with real threads as CPUs.</summary>
public sealed class KernelThreadTests
{
    const int Rounds = 1_000,
        Threads = 4,
        Cpus = 3;

    [Fact]
    public async Task No_page_has_two_users_and_no_quota_is_exceeded()
    {
        const int Pages = 6,
            Quota = 2;
        var pages = new PageAllocator(Pages, Threads, Quota);
        int[] users = new int[Pages];

        await EachRoundAsync(
            (me, _) =>
            {
                int[] mine =
                [
                    .. Enumerable
                        .Range(0, Quota + 1)
                        .Select(_ => pages.Allocate(me))
                        .Where(page => page != PageAllocator.None),
                ];
                Assert.InRange(mine.Length, 0, Quota);
                Assert.All(mine, page => Assert.Equal(0, Interlocked.Exchange(ref users[page], 1)));
                Assert.All(mine, page =>
                    Assert.True(Interlocked.Exchange(ref users[page], 0) == 1 && pages.Free(me, page))
                );
            }
        );

        Assert.Equal(
            Enumerable.Range(0, Pages),
            Enumerable
                .Range(0, Threads * Quota)
                .Select(i => pages.Allocate(i % Threads))
                .Where(page => page != PageAllocator.None)
        );
    }

    [Fact]
    public async Task A_page_is_private_until_it_is_shared_and_outlives_its_first_owner()
    {
        var spaces = new AddressSpaces(Threads, entries: 2 * Threads, pageCount: Threads, quota: 1);
        int[] users = new int[Threads];

        await EachRoundAsync(
            (me, address) =>
            {
                int page = spaces.MapNew(me, address);
                Assert.Equal((0, page), (Interlocked.Exchange(ref users[page], 1), spaces.Translate(me, address)));
                Volatile.Write(ref users[page], 0);
                spaces.Unmap(me, address);
            }
        );
        int shared = spaces.MapNew(0, 10);
        Assert.True(spaces.Share(0, 10, 1, 20));
        spaces.Unmap(0, 10);

        Assert.Equal((AddressSpaces.None, shared), (spaces.Translate(0, 10), spaces.Translate(1, 20)));
        Assert.NotEqual(shared, spaces.MapNew(2, 10));
        spaces.Unmap(1, 20);
        Assert.Equal(shared, spaces.MapNew(3, 10));
    }

    [Fact]
    public async Task The_shared_queue_passes_on_each_item_once_and_in_order()
    {
        using var queue = new SharedQueue();
        List<int>[] taken = [.. Enumerable.Range(0, Threads).Select(_ => new List<int>())];

        await EachRoundAsync(
            (me, round) =>
            {
                queue.Enqueue((me * Rounds) + round);
                Assert.True(queue.TryDequeue(out int item));
                taken[me].Add(item);
            }
        );

        AssertFirstInFirstOut(taken, Threads * Rounds);
    }

    [Fact]
    public async Task The_buffer_passes_on_each_item_once_and_in_order()
    {
        using var buffer = new FifoBuffer(capacity: 2, Threads);

        await PassOnAsync(buffer.Insert, buffer.Remove);
    }

    [Fact]
    public Task The_channel_passes_on_each_message_once_and_in_order()
    {
        var channel = new SynchronousChannel();

        return PassOnAsync(channel.Send, channel.Receive);
    }

    [Fact]
    public async Task Each_stale_request_is_dropped_once()
    {
        using var requests = new RequestQueue();
        long dropped = 0;

        await EachRoundAsync(
            (_, round) =>
            {
                requests.Add(round % 10 == 0 ? 1 : -1);
                Interlocked.Add(ref dropped, requests.DropStale(0));
            }
        );

        Assert.Equal((Threads * Rounds * 9L / 10, Threads * Rounds / 10L), (dropped, requests.DropStale(2)));
    }

    [Fact]
    public Task No_cached_node_has_two_users()
    {
        var cache = new PerCpuCache(Cpus);

        return EachRoundAsync((me, round) => Assert.Equal(me + round, cache.Add(me, round)));
    }

    [Fact]
    public async Task Each_sleep_has_one_wakeup()
    {
        var scheduler = new CooperativeScheduler(Cpus, channels: 2);
        int[] asleep = new int[2 * Threads];
        void Note(int id, int change) =>
            _ = id == CooperativeScheduler.Idle ? 0 : Interlocked.Add(ref asleep[id], change);
        int sleeps = 0;

        await EachRoundAsync(
            (me, round) =>
            {
                if (round < 2)
                    scheduler.Spawn((2 * me) + round);
                scheduler.Yield();
                int sleeper = scheduler.Sleep(round % 2);
                Note(sleeper, 1);
                Interlocked.Add(ref sleeps, sleeper == CooperativeScheduler.Idle ? 0 : 1);
                Note(scheduler.Wakeup(me % 2), -1);
            }
        );
        for (int i = 0; i < 2 * asleep.Length; i++)
            Note(scheduler.Wakeup(i % 2), -1);

        Assert.NotEqual(0, sleeps);
        Assert.All(asleep, balance => Assert.Equal(0, balance));
    }

    [Fact]
    public async Task A_process_resumes_where_it_was_preempted_and_runs_each_instruction_once()
    {
        var scheduler = new PreemptiveScheduler(Cpus);
        var executed = new ConcurrentBag<Registers>();

        await EachRoundAsync(
            (me, round) =>
            {
                if (round < 2)
                    scheduler.Fork(1 + (2 * me) + round);
                executed.Add(scheduler.Execute());
                scheduler.Interrupt(victim: round % (2 * Cpus));
            }
        );

        Assert.All(executed, after => Assert.Equal(after.Counter * (after.Counter - 1) / 2, after.Sum));
        long[][] children =
        [
            .. executed
                .Where(after => after.Id != 0)
                .GroupBy(after => after.Id, after => after.Counter, (_, counters) => counters.Order().ToArray()),
        ];
        Assert.NotEmpty(children);
        Assert.All(children, counters => Assert.Equal(counters.Select((_, i) => counters[0] + i), counters));
    }

    static async Task PassOnAsync(Action<int, int> put, Func<int, int> take)
    {
        List<int>[] taken =
        [
            [],
            [],
        ];

        await EachRoundAsync(
            (me, round) =>
            {
                if (me < 2)
                    put(me, (me * Rounds) + round);
                else
                    taken[me - 2].Add(take(me));
            }
        );

        AssertFirstInFirstOut(taken, 2 * Rounds);
    }

    static void AssertFirstInFirstOut(List<int>[] taken, int count)
    {
        Assert.Equal(Enumerable.Range(0, count), taken.SelectMany(items => items).Order());
        Assert.All(taken.SelectMany(items => items.GroupBy(item => item / Rounds)), fromOne =>
            Assert.Equal(fromOne.Order(), fromOne)
        );
    }

    static Task EachRoundAsync(Action<int, int> step) => TogetherAsync(Threads, me =>
        {
            for (int round = 0; round < Rounds; round++)
                step(me, round);
        });
}
