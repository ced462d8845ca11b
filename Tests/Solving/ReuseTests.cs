using RgCheck.Engine.Solving;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Solving;

public sealed class ReuseTests
{
    static readonly HostLimits Impatient = HostLimits.Default with { Idle = TimeSpan.FromSeconds(1) };

    [Fact]
    public void The_next_lease_gets_the_same_host()
    {
        using var pool = new PrivatePool();
        Assert.Equal(pool.UseOnce(), pool.UseOnce());
    }

    [Fact]
    public void A_lease_sees_nothing_of_the_last()
    {
        using var pool = new PrivatePool();
        using (var first = pool.Rent())
        {
            Assert.Equal(Answer.Unsat, first.Check("(assert false)(push)"));
        }

        using var second = pool.Rent();
        Assert.Equal(Answer.Sat, second.Check(""));
    }

    [Fact]
    public void Leases_held_together_share_no_host_and_the_surplus_is_ended()
    {
        using var pool = new PrivatePool(capacity: 1);
        SolverLease[] leases = [pool.Rent(), pool.Rent()];
        Assert.All(leases, lease => Assert.Equal(Answer.Sat, lease.Check(Queries.Sat)));
        var hosts = Array.ConvertAll(leases, lease => lease.ProcessId!.Value);
        Assert.Distinct(hosts);

        Array.ForEach(leases, lease => lease.Dispose());

        Assert.True(Processes.Exits(hosts[0]));
        Assert.Equal(hosts[1], pool.UseOnce());
    }

    [Fact]
    public void A_disposed_lease_is_returned_once_and_checks_no_more()
    {
        using var pool = new PrivatePool();
        var lease = pool.Rent();
        lease.Check(Queries.Sat);
        lease.Dispose();
        lease.Dispose();

        Assert.Throws<ObjectDisposedException>(() => lease.Check(Queries.Sat));
        using var returned = pool.Idle.Take(pool.Command);
        Assert.NotNull(returned);
        Assert.Null(pool.Idle.Take(pool.Command));
    }

    [Fact]
    public void Warming_twice_gives_one_host()
    {
        using var pool = new PrivatePool();
        pool.Idle.Warm(pool.Command);
        pool.Idle.Warm(pool.Command);

        using var warmed = pool.Idle.Take(pool.Command)!;
        Assert.Null(pool.Idle.Take(pool.Command));
        Assert.True(SpinWait.SpinUntil(() => warmed.ProcessId is not null, Processes.Patience));
    }

    [Fact]
    public void A_host_killed_in_the_pool_is_replaced()
    {
        using var pool = new PrivatePool();
        var host = pool.UseOnce();
        Processes.Kill(host);
        Assert.NotEqual(host, pool.UseOnce());
    }

    [Fact]
    public void A_host_left_in_the_pool_exits_and_is_replaced()
    {
        using var pool = new PrivatePool(limits: Impatient);
        var host = pool.UseOnce();
        Assert.True(Processes.Exits(host));
        Assert.NotEqual(host, pool.UseOnce());
    }

    [Fact]
    public void A_host_that_exits_between_the_checks_of_a_slow_lease_is_replaced()
    {
        using var pool = new PrivatePool(limits: Impatient);
        using var lease = pool.Rent();
        lease.Check(Queries.Sat);
        Assert.True(Processes.Exits(lease.ProcessId!.Value));
        Assert.Equal(Answer.Unsat, lease.Check(Queries.Unsat));
    }

    [UnixFact]
    public void A_request_that_crosses_the_idle_exit_is_sent_to_another_host()
    {
        using var scratch = new Scratch();
        // The first host greets, is reset, and retires only once the query is on its way.
        var dotnet = scratch.Script(
            $"""
            [ -e "$0.ran" ] && exec '{TestSolver.Settings.DotnetPath ?? "dotnet"}' "$@"
            touch "$0.ran"
            printf '6\n#ready'; read reset; printf '0\n'; read query; printf '8\n#retired'
            """
        );
        using var pool = new PrivatePool(TestSolver.Settings with { DotnetPath = dotnet });
        using var lease = pool.Rent();
        Assert.Equal(Answer.Unsat, lease.Check(Queries.Unsat));
    }
}
