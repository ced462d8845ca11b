using Microsoft.CodeAnalysis;
using RgCheck.SourceGenerator;
using RgCheck.Tests.Proofs;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Soundness.Judging;
using RgCheck.Tests.Support;
using Xunit.Abstractions;

namespace RgCheck.Tests.Soundness;

/// <summary>
/// A stronger model allows fewer executions, so what is proved under a weaker one must be proved under it too. If it is
/// not, one of the two verdicts is wrong or needlessly strict, and the first may be a false proof.
/// </summary>
public sealed class StrongerModelTests(ITestOutputHelper output)
{
    static readonly MemoryModel[] WeakestFirst =
    [
        MemoryModel.DotNet,
        MemoryModel.Arm64,
        MemoryModel.X86Tso,
        MemoryModel.Sequential,
    ];

    /// <summary>What the prover says of one type.</summary>
    /// <param name="Refusals">For each model, weakest first, why it is not proved; null if it is.</param>
    sealed record Ladder(string Name, string Source, string?[] Refusals)
    {
        public bool IsBroken =>
            WeakestFirst.Any(weaker =>
                IsProved(weaker) && WeakestFirst.Any(stronger => Implies(weaker, stronger) && !IsProved(stronger))
            );

        public bool IsProved(MemoryModel model) => Refusals[Array.IndexOf(WeakestFirst, model)] is null;

        /// <summary>
        /// The models are not quite a chain. A write barrier holds back later reads on Arm, where it is a full fence, but
        /// on x86 it is no instruction at all.
        /// </summary>
        bool Implies(MemoryModel weaker, MemoryModel stronger)
        {
            if (weaker == MemoryModel.Arm64 && stronger == MemoryModel.X86Tso)
                return !Source.Contains("WriteBarrier", StringComparison.Ordinal);

            return Array.IndexOf(WeakestFirst, weaker) < Array.IndexOf(WeakestFirst, stronger);
        }

        public override string ToString() =>
            $"{Name}: {string.Join("; ", WeakestFirst.Zip(Refusals, (model, refusal) => $"{model} {refusal ?? "proved"}"))}";
    }

    [Fact]
    public async Task A_generated_type_stays_proved()
    {
        List<Ladder> ladders = [];
        foreach (GeneratedProgram[] programs in Seeds.Batches(usual: 6))
        {
            List<Batch> batches = [];
            foreach (MemoryModel model in WeakestFirst)
                batches.Add(await Batch.CompileAsync([.. programs.Select(program => program.Under(model))]));

            foreach (GeneratedProgram program in programs)
            {
                foreach (string type in program.VerifiedTypes)
                    ladders.Add(new(type, program.Source, [.. batches.Select(batch => batch.Refusal(type))]));
            }
        }

        Judge(ladders);
    }

    [Fact]
    public void A_type_of_the_cases_stays_proved()
    {
        Case[] cases = [.. CaseTests.All.Values.Where(each => IsVerified(each.Source))];
        new Random(1).Shuffle(cases);

        IEnumerable<Case> chosen = cases.Skip(Seeds.First).Take(Seeded.Cases(3));
        Judge([.. chosen.SelectMany(each => Climb(each.Name, Checker.Compile(each.Source)))]);
    }

    [Fact]
    public void A_sample_stays_proved()
    {
        // The samples that stand alone come first, and are the quicker ones.
        IEnumerable<string> chosen = Sample.Names.Concat(Sample.Kernel).Skip(Seeds.First).Take(Seeded.Cases(1));
        Judge([.. chosen.SelectMany(name => Climb(name, Sample.Compile(name, Sample.Source(name))))]);
    }

    static bool IsVerified(string source) => source.Contains("[Verified", StringComparison.Ordinal);

    /// <summary>The verdicts on the verified types in the compilation's first file, with each model forced on all types.</summary>
    static IEnumerable<Ladder> Climb(string name, Compilation compilation)
    {
        SyntaxTree file = compilation.SyntaxTrees.First();
        Compilation[] generated =
        [
            .. WeakestFirst.Select(model => Checker.Generate(compilation, ("RgCheckForceModel", model.ToString()))),
        ];
        IEnumerable<INamedTypeSymbol> types = compilation
            .GetSymbolsWithName(_ => true, SymbolFilter.Type)
            .OfType<INamedTypeSymbol>()
            .Where(type => Annotations.Has(type, Annotations.Verified) && type.Locations[0].SourceTree == file);
        return types.Select(type => new Ladder(
            $"{name} {type.Name}",
            file.ToString(),
            [.. generated.Select(each => ProofScreen.Refusal(each, type))]
        ));
    }

    void Judge(List<Ladder> ladders)
    {
        IEnumerable<string> counts = WeakestFirst.Select(model =>
            $"{ladders.Count(ladder => ladder.IsProved(model))} under {model}"
        );
        output.WriteLine($"{ladders.Count} types; proved: {string.Join(", ", counts)}");

        List<Ladder> broken = ladders.FindAll(ladder => ladder.IsBroken);
        Assert.NotEmpty(ladders);
        Assert.True(broken.Count == 0, $"{string.Join("\n", broken)}\n{broken.FirstOrDefault()?.Source}");
    }
}
