using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using RgCheck.Engine.Exploring;
using RgCheck.Engine.Proving;
using RgCheck.Engine.Reordering;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.SourceGenerator;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;
using Xunit.Abstractions;

namespace RgCheck.Tests.Exploring;

/// <summary>The two engines check each other: no mutant of a sample that the explorer can fault, starve or deadlock is proved.</summary>
public sealed class MutationTests(ITestOutputHelper output)
{
    const int MostStates = 100_000;

    [Fact]
    public void The_prover_refuses_every_mutant_that_fails()
    {
        (string Name, string Change, string Source)[] mutants =
        [
            .. from name in SampleScenarios.Names
            from mutant in Mutants.Of(Sample.Source(name))
            select (name, mutant.Change, mutant.Source),
        ];
        new Random(1).Shuffle(mutants);
        var verdicts = new ConcurrentBag<(string Mutant, bool IsProved, Rule? Failure)>();
        Parallel.ForEach(
            mutants.Take(Seeded.Cases(24)),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount },
            mutant =>
            {
                Compilation compilation = Checker.Generate(
                    Checker.Compile(SampleScenarios.With(mutant.Source, mutant.Name))
                );
                if (compilation.GetDiagnostics().All(diagnostic => diagnostic.Severity < DiagnosticSeverity.Error))
                    verdicts.Add(
                        ($"{mutant.Name}: {mutant.Change}", IsProved(compilation), Failure(compilation, mutant.Name))
                    );
            }
        );

        string[] unfaulted =
        [
            .. verdicts
                .Where(each => each is { IsProved: false, Failure: null })
                .Select(each => each.Mutant)
                .Order(StringComparer.Ordinal),
        ];
        output.WriteLine(
            $"{verdicts.Count} mutants: {verdicts.Count(each => each.Failure is not null)} fail, {verdicts.Count(each => each.Failure >= Rule.WaitsForEver)} of those by starving or deadlock, {verdicts.Count(each => each.IsProved)} are proved, and {unfaulted.Length} are refused but do not fail:"
        );
        output.WriteLine(string.Join("\n", unfaulted));
        Assert.Equal("", string.Join("\n", verdicts.Where(each => each is { IsProved: true, Failure: not null })));
        Assert.Contains(verdicts, each => each.Failure is not null);
    }

    static bool IsProved(Compilation compilation)
    {
        ProofPlan plan = PlanReader.Read(
            compilation
                .SyntaxTrees.Single(tree => tree.FilePath.EndsWith(".Conditions.g.cs", StringComparison.Ordinal))
                .ToString()
        );
        using var decider = new Decider(TestSolver.Prover, plan.Threads, CancellationToken.None);
        return plan.Findings.IsEmpty && new Prover(plan, decider).Decide(BarrierSet.AsWritten).Holds;
    }

    /// <summary>Of the generated client, which checks the specification, or else of the scenario, under the weak model.</summary>
    static Rule? Failure(Compilation compilation, string name)
    {
        INamedTypeSymbol symbol = compilation
            .GetSymbolsWithName(name, SymbolFilter.Type)
            .OfType<INamedTypeSymbol>()
            .Single();
        bool promises = SampleScenarios.PromisesProgress(name);
        Rule? failure = VerifiedTypes.Bind(compilation, symbol, CancellationToken.None) is { } type
            ? Explanations
                .Explore(type, MemoryRules.Sequential, seeksHang: promises, CancellationToken.None)
                .Outcome.Failure?.Rule
            : null;
        failure ??= Exploration
            .Load(compilation)
            .Run(SampleScenarios.Type, MemoryRules.DotNet, MostStates)
            .Failure?.Rule;
        return failure >= Rule.Precondition && (promises || failure < Rule.WaitsForEver) ? failure : null;
    }
}
