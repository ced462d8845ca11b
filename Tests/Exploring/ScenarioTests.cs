using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.CodeFixes;
using RgCheck.Engine.Exploring;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using RgCheck.SourceGenerator;
using RgCheck.Tests.Barriers;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Exploring;

public sealed class ScenarioTests
{
    const string Mailbox =
        Checker.Usings
        + """
            sealed class Mailbox
            {
                int data;
                bool ready;
                public void Post(int value) { data = value; ready = true; }
                public int Peek() { if (!ready) return -1; return data; }
            }

            [Scenario] sealed class Delivery
            {
                readonly Mailbox box = new();
                [Thread] void Sender() => box.Post(7);
                [Thread] void Receiver() => Assert(box.Peek() != 0);
            }
            """;

    public static TheoryData<string> Samples { get; } = [.. SampleScenarios.Names];

    [Theory]
    [MemberData(nameof(Samples))]
    public void No_execution_of_a_sample_fails(string name)
    {
        Compilation compilation = Checker.Generate(Checker.Compile(SampleScenarios.With(Sample.Source(name), name)));
        INamedTypeSymbol type = compilation
            .GetSymbolsWithName(name, SymbolFilter.Type)
            .OfType<INamedTypeSymbol>()
            .Single();

        Assert.Null(Exploration.Load(compilation).Run(SampleScenarios.Type, MemoryRules.DotNet).Problem());
        Assert.Null(
            Explanations
                .Explore(
                    VerifiedTypes.Bind(compilation, type, CancellationToken.None)!,
                    MemoryRules.Sequential,
                    SampleScenarios.PromisesProgress(name),
                    CancellationToken.None
                )
                .Outcome.Failure
        );
    }

    [Theory]
    [InlineData("ClhLock", "false, Ordering.Release", "false, Ordering.Relaxed")]
    [InlineData("McsLock", "Volatile.Read(ref nodes[thread].Busy)", "nodes[thread].Busy")]
    public void A_queue_lock_is_explored_with_three_threads(string name, string barrier, string weaker)
    {
        SearchResult Explore(string source) =>
            Exploration
                .Load(Checker.Generate(Checker.Compile(SampleScenarios.With(source, name, threads: 3))))
                .Run(SampleScenarios.Type, MemoryRules.DotNet);

        Assert.Null(Explore(Sample.Source(name)).Problem());
        Assert.Equal(RgCheck.Logic.Rule.Ownership, Explore(Sample.Source(name).With(barrier, weaker)).Failure?.Rule);
    }

    [Fact]
    public async Task A_trace_says_which_access_overtook_which()
    {
        Diagnostic first = (await Checker.RunAsync(Mailbox))[0];

        Assert.Equal(
            "the write to 'ready' may run before the write to 'data' (line 9) under DotNet, and then in Delivery the assertion 'box.Peek() != 0' fails; use Volatile.Write on line 9",
            first.Message()
        );
        Assert.Equal(
            [
                "Sender writes true to 'ready' (line 9), ahead of the write to 'data' on line 9",
                "Receiver reads true from 'ready' (line 10)",
                "Receiver reads 0 from 'data' (line 10)",
                "Receiver stops: the assertion 'box.Peek() != 0' fails (line 17)",
            ],
            first.Properties["trace"]!.Split('\n')
        );
        Assert.Equal(
            ["Assert(box.Peek() != 0)", "ready", "ready", "data", "Assert(box.Peek() != 0)"],
            first.AdditionalLocations.Select(location => location.Text())
        );
    }

    [Fact]
    public async Task The_fix_edits_the_code_under_test()
    {
        string repaired = (
            await FixRunner.FixAllAsync(Mailbox, new BarrierCodeFix(), compilation => Checker.RunAsync(compilation))
        )!;

        Assert.Equal(
            ["Volatile.Write(ref ready, true)", "Volatile.Read(ref ready)"],
            WrittenBarrier.In(repaired).Select(barrier => barrier.Code)
        );
        await Expect.ProvedAsync(repaired);
    }

    [Fact]
    public async Task A_spent_budget_says_how_far_it_got_and_what_raises_it()
    {
        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(
            Checker.Usings
                + "[Scenario] class Counting { volatile int n; [Thread] void Up() { while (n >= 0) n++; } [Thread] void Stop() => n = -5; }",
            ("RgCheckStates", "5000")
        );

        Assert.Matches(
            @"^'Counting' is undecided, because it has more than 5000 states under Sequential; no execution fails within \d+ steps; raise RgCheckStates",
            Assert.Single(diagnostics, each => each.Id == "RG0004").Message()
        );
    }
}
