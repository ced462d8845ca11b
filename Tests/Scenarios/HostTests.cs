using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.Diagnostics.Scenarios.Emitting;
using RgCheck.Engine.Scenarios.Hosting;
using RgCheck.Engine.Solving;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Solving;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Scenarios;

/// <summary>The host process in which scenarios are explored.</summary>
public sealed class HostTests : IDisposable
{
    const string Small = Checker.Usings + "[Scenario] class Small { [Thread] void Run() { } }";

    const string Endless = """
        [Scenario] class Endless
        {
            long a, b;
            [Thread] void First() { while (Interlocked.Increment(ref a) != Volatile.Read(ref b) - long.MaxValue) { } }
            [Thread] void Second() { while (Interlocked.Increment(ref b) != Volatile.Read(ref a) - long.MaxValue) { } }
        }
        """;

    static readonly SearchRequest InOrder = new(MemoryRules.Sequential, [], IsQuick: false);

    static readonly CompiledProgram Program = EmittedProgram
        .Of(Checker.Compile(Small + Endless), listed: null, runtimeFolder: null, CancellationToken.None)
        .Program;

    readonly Scratch scratch = new();
    readonly IdleHosts idle = new(capacity: 1);

    HostCommand command = HostCommand.ForExplorer(TestSolver.Settings);

    public void Dispose()
    {
        idle.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void A_host_is_sent_a_program_once_and_one_that_died_is_replaced()
    {
        int first = Explore(Program);
        CompiledProgram neverSent = Program with { Images = [] };

        Assert.Equal(first, Explore(neverSent));

        Processes.Kill(first);
        Assert.NotEqual(first, Explore(Program));
    }

    [Fact]
    public void A_host_waits_for_an_open_scenario_and_exits_when_it_is_idle()
    {
        command = command with { Limits = command.Limits with { Idle = TimeSpan.FromMilliseconds(500) } };
        using HostedSearch search = Open("Small", Program, CancellationToken.None);
        int host = search.ProcessId!.Value;

        Thread.Sleep(command.Limits.Idle * 2);
        Assert.Null(search.Search(InOrder).Failure);

        search.Close();
        Assert.True(Processes.Exits(host));
    }

    [Fact]
    public async Task Cancelling_a_search_ends_its_host()
    {
        using var cancellation = new CancellationTokenSource();
        using HostedSearch search = Open("Endless", Program, cancellation.Token);
        int host = search.ProcessId!.Value;
        Task running = Processes.Occupy(host, () => search.Search(InOrder));

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        Assert.True(Processes.Exits(host));
    }

    [Fact]
    public async Task A_host_that_dies_in_a_search_is_reported()
    {
        using HostedSearch search = Open("Endless", Program, CancellationToken.None);
        Task running = Processes.Occupy(search.ProcessId!.Value, () => search.Search(InOrder));

        Processes.Kill(search.ProcessId.Value);

        SolverException failure = await Assert.ThrowsAsync<SolverException>(() => running);
        Assert.StartsWith("the explorer stopped before it answered", failure.Message, StringComparison.Ordinal);
    }

    [UnixFact]
    public async Task The_number_of_cores_changes_neither_a_verdict_nor_a_trace()
    {
        const string Scenarios = """
            [Scenario] class Counting
            {
                readonly System.Collections.Concurrent.ConcurrentQueue<int> queue = new();
                int taken;
                void Pass() { queue.Enqueue(1); if (queue.TryDequeue(out _)) taken++; }
                [Thread] void First() => Pass();
                [Thread] void Second() => Pass();
                [Thread] void Third() => queue.Enqueue(2);
                [Finally] void Check() => Assert(taken >= LEAST);
            }
            """;
        string holds = "namespace Holds {" + Scenarios.Replace("LEAST", "1", StringComparison.Ordinal) + "}";
        string fails = "namespace Fails {" + Scenarios.Replace("LEAST", "2", StringComparison.Ordinal) + "}";

        async Task<string[]> ReportsAsync(int cores)
        {
            // Another path, so that no idle host is used again.
            using var folder = new Scratch();
            string dotnet = folder.Script(
                $"export DOTNET_PROCESSOR_COUNT={cores}\nexec '{TestSolver.Settings.DotnetPath ?? "dotnet"}' \"$@\""
            );
            ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(
                Checker.Usings + holds + fails,
                ("RgCheckDotnetPath", dotnet)
            );
            Assert.Equal(["RG0007", "RG1007"], diagnostics.Select(diagnostic => diagnostic.Id));
            return [.. diagnostics.Select(each => each.Message() + each.Properties.GetValueOrDefault("trace"))];
        }

        Assert.Equal(await ReportsAsync(cores: 1), await ReportsAsync(cores: 8));
    }

    [Fact]
    public async Task Explored_code_touches_no_file()
    {
        string path = Path.Combine(scratch.Folder, "kept.txt");
        await File.WriteAllTextAsync(path, "kept");
        string source = $$"""
            [Scenario] class Deleting { [Thread] void Run() => System.IO.File.Delete(@"{{path}}"); }
            [Scenario] class Writing { [Thread] void Run() => System.IO.File.WriteAllText(@"{{path}}", "lost"); }
            """;

        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(Checker.Usings + source);

        Assert.Equal(["RG0003", "RG0003"], diagnostics.Select(diagnostic => diagnostic.Id));
        Assert.Equal("kept", await File.ReadAllTextAsync(path));
    }

    [UnixFact]
    public async Task A_search_that_runs_out_of_memory_is_undecided()
    {
        string dotnet = scratch.Script(
            $"export DOTNET_GCHeapHardLimit=3000000\nexec '{TestSolver.Settings.DotnetPath ?? "dotnet"}' \"$@\""
        );

        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(
            Checker.Usings + Endless,
            ("RgCheckDotnetPath", dotnet),
            ("RgCheckStates", "2000000000")
        );

        // With no memory left, the runtime may also end the host without a word.
        Assert.Matches(
            "RG0004: 'Endless' is undecided, because its search ran out of memory|RG0001: .* before it answered",
            Assert.Single(diagnostics).ToString()
        );
    }

    [UnixFact]
    public async Task A_host_that_the_runtime_ends_for_want_of_memory_is_undecided()
    {
        string dotnet = scratch.Script("echo 'Out of memory.' >&2\nexit 134");

        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(Small, ("RgCheckDotnetPath", dotnet));

        Assert.Matches("RG0004: .* its search ran out of memory", Assert.Single(diagnostics).ToString());
    }

    [Fact]
    public async Task A_missing_host_is_one_error() =>
        Assert.Matches(
            "RG0001: 'Small' is not checked: the explorer host 'nowhere' is missing",
            Assert.Single(await Checker.RunAsync(Small, ("RgCheckHostPath", "nowhere"))).ToString()
        );

    [Fact]
    public async Task A_scenario_needs_no_Z3() =>
        Assert.Equal("RG0007", Assert.Single(await Checker.RunAsync(Small, ("RgCheckZ3Path", "nowhere"))).Id);

    [UnixFact]
    public async Task Nothing_is_emitted_or_started_without_a_scenario_that_is_switched_on()
    {
        string started = Path.Combine(scratch.Folder, "started");
        (string, string) spy = ("RgCheckDotnetPath", scratch.Script($"touch '{started}'"));
        // Only the emitted copy would clash with this class, and then say so.
        const string Clash = $"class {AssertionHooks.Type} {{ void M() => Assert(true); }}";

        Assert.Empty(await Checker.RunAsync(Checker.Usings + Clash, spy));
        Assert.Empty(await Checker.RunAsync(Small + Clash, spy, ("RgCheckVerify", "false")));
        Assert.False(File.Exists(started));

        Assert.Equal("RG0001", Assert.Single(await Checker.RunAsync(Small, spy)).Id);
        Assert.True(File.Exists(started));
    }

    HostedSearch Open(string scenario, CompiledProgram program, CancellationToken cancellation)
    {
        var search = new HostedSearch(command, idle, cancellation);
        search.Open("the program", program, new(scenario, MemoryRules.Sequential, int.MaxValue, Preemptions: null));
        return search;
    }

    /// <summary>Explores the small scenario, and returns the process that did.</summary>
    int Explore(CompiledProgram program)
    {
        using HostedSearch search = Open("Small", program, CancellationToken.None);
        Assert.Null(search.Search(InOrder).Failure);
        int host = search.ProcessId!.Value;
        search.Close();
        return host;
    }
}
