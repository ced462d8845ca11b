using System.Collections.Concurrent;
using RgCheck.Engine.Proving;
using RgCheck.Engine.Reordering;
using RgCheck.Logic.Conditions;
using RgCheck.Tests.Support;
using Xunit.Abstractions;

namespace RgCheck.Tests.Litmus;

/// <summary>
/// The prover's soundness, against verdicts that another tool computed. By default it takes a quick sample.
/// For all of them: <c>RGCHECK_LITMUS=all dotnet test --filter LitmusTests --logger "console;verbosity=detailed"</c>.
/// </summary>
public sealed class LitmusTests(ITestOutputHelper output)
{
    const int Seed = 1;

    static readonly MemoryModel[] WeakModels = [MemoryModel.X86Tso, MemoryModel.Arm64, MemoryModel.DotNet];

    static IReadOnlyList<LitmusCase> Chosen { get; } =
        Environment.GetEnvironmentVariable("RGCHECK_LITMUS") == "all" ? LitmusCase.All : QuickSample(new(Seed));

    [Fact]
    public void The_enumerator_agrees_with_herd_that_no_outcome_is_sequentially_consistent()
    {
        Assert.Equal(384, LitmusCase.All.Count);
        Assert.DoesNotContain(LitmusCase.All, litmus =>
            litmus.Allowed[MemoryModel.Sequential] || new Interleavings(litmus).CanEndIn(litmus.Outcome)
        );
    }

    [Theory]
    [InlineData("r0 == 0 && r1 == 1")]
    [InlineData("r0 == 1 && r1 == 0")]
    [InlineData("r0 == 1 && r1 == 1")]
    public void The_enumerator_finds_the_outcomes_of_store_buffering(string outcome) =>
        Assert.True(new Interleavings(LitmusCase.All.First(litmus => litmus.Shape == "SB")).CanEndIn(outcome));

    [Fact]
    public async Task Every_program_is_proved_under_Sequential()
    {
        foreach (LitmusCase litmus in Chosen)
        {
            var proof = new Case(litmus.Name, "clean", new LitmusProof(litmus).Source(MemoryModel.Sequential));
            string? mismatch = proof.Mismatch(await Checker.RunAsync(proof.Source));
            Assert.True(mismatch is null, mismatch);
        }
        output.WriteLine($"Sequential: {Chosen.Count} of {Chosen.Count} proved");
    }

    [Fact]
    public void No_program_is_proved_under_a_model_that_allows_its_outcome()
    {
        var proved = new ConcurrentDictionary<LitmusCase, MemoryModel[]>();
        Parallel.ForEach(Chosen, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, litmus =>
            proved[litmus] = ProvingModels(litmus)
        );

        foreach (MemoryModel model in WeakModels)
        {
            ILookup<bool, LitmusCase> byVerdict = Chosen.ToLookup(litmus => litmus.Allowed[model]);
            bool IsProved(LitmusCase litmus) => proved[litmus].Contains(model);
            string Tally(IEnumerable<LitmusCase> cases) => $"{cases.Count(IsProved)} of {cases.Count()}";
            output.WriteLine(
                $"{model}: proved {Tally(byVerdict[true])} with an allowed outcome, and {Tally(byVerdict[false])} with a forbidden one"
            );
            output.WriteLine(
                "  forbidden but not proved: "
                    + string.Join(
                        " ",
                        byVerdict[false].Where(litmus => !IsProved(litmus)).Select(litmus => litmus.Name)
                    )
            );

            if (byVerdict[true].FirstOrDefault(IsProved) is { } unsound)
                Assert.Fail(
                    $"{unsound.Name} is proved, yet {model} allows {unsound.Outcome}:\n{new LitmusProof(unsound).Source(model)}"
                );
            // The test would say nothing if no outcome were allowed, or if the prover refused every program.
            Assert.NotEmpty(byVerdict[true]);
            Assert.Contains(Chosen, IsProved);
        }
    }

    /// <summary>One program of each two-thread shape, and only one with three threads, since those take far longer.</summary>
    static LitmusCase[] QuickSample(Random random) =>
        [
            .. LitmusCase
                .All.Where(litmus => litmus.Threads.Length <= 3)
                .GroupBy(litmus => litmus.Threads.Length == 2 ? litmus.Shape : "")
                .Select(alike => alike.ElementAt(random.Next(alike.Count()))),
        ];

    // Asks the engine, because the analyzer would follow each failed proof with a search for barriers.
    static MemoryModel[] ProvingModels(LitmusCase litmus)
    {
        var proof = new LitmusProof(litmus);
        using var decider = new Decider(
            TestSolver.Prover,
            PlanOf(proof.Source(WeakModels[0])).Threads,
            CancellationToken.None
        );
        // The models share most of their queries, and a decider asks each only once.
        return
        [
            .. WeakModels.Where(model =>
            {
                ProofPlan plan = PlanOf(proof.Source(model));
                Assert.Empty(plan.Findings);
                Verdict verdict = new Prover(plan, decider).Decide(BarrierSet.AsWritten);
                Assert.False(verdict.IsUndecided, $"{litmus.Name} is undecided under {model}.");
                return verdict.Holds;
            }),
        ];
    }

    static ProofPlan PlanOf(string source) =>
        PlanReader.Read(
            Checker
                .Generate(Checker.Compile(source))
                .SyntaxTrees.Single(tree => tree.FilePath.EndsWith(".Conditions.g.cs", StringComparison.Ordinal))
                .ToString()
        );
}
