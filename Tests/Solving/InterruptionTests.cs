using System.Diagnostics;
using RgCheck.Engine.Solving;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Solving;

public sealed class InterruptionTests
{
    [Fact]
    public async Task A_host_killed_in_mid_query_gives_no_answer()
    {
        using var pool = new PrivatePool();
        var host = pool.UseOnce();
        using var lease = pool.Rent();
        var check = Processes.Occupy(host, () => lease.Check(Queries.Endless, uint.MaxValue));

        Processes.Kill(host);

        Assert.Contains("stopped before it answered", (await Assert.ThrowsAsync<SolverException>(() => check)).Message);
        Assert.Equal(Answer.Sat, lease.Check(Queries.Sat));
    }

    [Fact]
    public async Task Cancellation_kills_the_host()
    {
        using var pool = new PrivatePool();
        var host = pool.UseOnce();
        using var lease = pool.Rent();
        using var cancellation = new CancellationTokenSource();
        var check = Processes.Occupy(host, () => lease.Check(Queries.Endless, uint.MaxValue, cancellation.Token));

        await cancellation.CancelAsync();

        Assert.Equal(
            cancellation.Token,
            (await Assert.ThrowsAsync<OperationCanceledException>(() => check)).CancellationToken
        );
        Assert.True(Processes.Exits(host));
    }

    [Fact]
    public void A_check_cancelled_beforehand_starts_no_host()
    {
        using var lease = SolverPool.Rent(TestSolver.Settings);
        Assert.Throws<OperationCanceledException>(() =>
            lease.Check(Queries.Sat, Queries.Ample, new CancellationToken(true))
        );
        Assert.Null(lease.ProcessId);
    }

    [Fact]
    public void A_query_that_never_ends_is_stopped()
    {
        using var pool = new PrivatePool(limits: HostLimits.Default with { Reply = TimeSpan.FromSeconds(1) });
        using var lease = pool.Rent();
        Assert.Contains("no answer in 1 s", lease.Failure(Queries.Endless, uint.MaxValue));
    }

    [Fact]
    public void A_query_that_needs_too_much_memory_is_stopped()
    {
        const string Wide =
            "(declare-const x (_ BitVec 2048))(declare-const y (_ BitVec 2048))(assert (= (bvmul x y) (bvadd x (_ bv12345 2048))))";
        using var pool = new PrivatePool(limits: HostLimits.Default with { MemoryMegabytes = 50 });
        using var lease = pool.Rent();
        Assert.Contains("out of memory", lease.Failure(Wide, uint.MaxValue));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_host_exits_when_its_input_closes(bool busy)
    {
        var neverIdle = HostLimits.Default with { Idle = TimeSpan.FromDays(1) };
        using var host = Process.Start(new HostCommand(TestSolver.Settings, neverIdle).StartInfo())!;
        try
        {
            Assert.Equal(Protocol.Ready, Protocol.Read(host.StandardOutput.BaseStream));
            if (busy)
            {
                await Processes.Occupy(host.Id, () =>
                    Protocol.Write(host.StandardInput.BaseStream, Queries.Endless + "(check-sat)")
                );
            }

            host.StandardInput.Close();

            Assert.True(host.WaitForExit(Processes.Patience));
        }
        finally
        {
            host.Kill();
        }
    }
}
