using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.Diagnostics;
using RgCheck.Tests.Soundness.Judging;
using RgCheck.Tests.Support;
using Xunit.Abstractions;

namespace RgCheck.Tests.Soundness;

/// <summary>
/// The prover reads source and the explorer reads IL, so they do not share their mistakes. Whatever the one proves, the
/// other must not be able to break. If <c>RGCHECK_LOG</c> names a folder, the run leaves there a line for each program, and
/// each false proof, shrunk. A run of one program prints it.
/// </summary>
public sealed class ProverAgainstExplorerTests(ITestOutputHelper output)
{
    /// <summary>In a run of at least so many programs, chance cannot explain a share that is too low.</summary>
    const int EnoughForShares = 100;

    static readonly string? LogFolder = Environment.GetEnvironmentVariable("RGCHECK_LOG");

    [Fact]
    public async Task No_proved_program_has_a_failing_execution()
    {
        List<Trial> trials = [];
        foreach (GeneratedProgram[] programs in Seeds.Batches(usual: EnoughForShares))
            trials.AddRange(await Trial.RunAsync(programs));

        output.WriteLine(trials is [var only] ? Show(only) : Tally.Of(trials));
        if (LogFolder is not null)
            await LogAsync(LogFolder, trials);

        if (trials.Find(trial => trial.IsFalseProof) is { } falseProof)
            Assert.Fail($"A false proof:\n{Show(falseProof)}\nIt shrinks to:\n{Show(await falseProof.ShrinkAsync())}");
        if (trials.Find(trial => trial.IsInvalid) is { } invalid)
            Assert.Fail($"The grammar wrote invalid C#:\n{Show(invalid)}");

        // A few clients have no end of states, such as one that spins on a layer which counts its calls.
        List<Trial> open = trials.FindAll(trial => trial is { IsProved: true, Explored.Ending: Ending.NoVerdict });
        if (open.Count > trials.Count / 500)
            Assert.Fail($"The explorer cannot check {open.Count} proofs, such as:\n{Show(open[0])}");

        if (trials.Count < EnoughForShares)
            return;

        // A prover that refused everything would pass, and so would clients that checked nothing.
        Assert.True(trials.Count(trial => trial.IsProved) >= trials.Count / 5, "Too few programs are proved.");
        Assert.Contains(trials, trial => trial.Explored?.Ending == Ending.Fails);
    }

    /// <summary>The test above takes a short cut to each verdict, so this one holds the short cut to what a build says.</summary>
    [Fact]
    public async Task A_program_counts_as_proved_exactly_if_a_build_proves_it()
    {
        foreach (GeneratedProgram[] programs in Seeds.Batches(usual: 3))
        {
            Batch batch = await Batch.CompileAsync(programs);
            foreach (GeneratedProgram program in programs)
            {
                string? refusal = batch.Refusal(program);
                bool agrees = await IsProvedByBuildAsync(program) == (refusal is null);
                Assert.True(agrees, $"{program}: {refusal ?? "proved"}\n{program.Source}");
            }
        }
    }

    static async Task<bool> IsProvedByBuildAsync(GeneratedProgram program)
    {
        // One state stops the exploration of the client at once.
        ImmutableArray<Diagnostic> all = await Checker.RunAsync(program.Source, ("RgCheckStates", "1"));
        Diagnostic[] relevant = [.. all.Where(each => TypeOf(each) != program.Client)];
        bool IsProved(string type) => relevant.Any(each => each.Id == "RG0007" && TypeOf(each) == type);
        return program.VerifiedTypes.All(IsProved) && relevant.All(each => each.Severity != DiagnosticSeverity.Error);
    }

    static string? TypeOf(Diagnostic diagnostic) => diagnostic.Properties.GetValueOrDefault(ReportProperties.Type);

    static string Show(Trial trial) => $"// {trial}\n{trial.Program.Source}";

    static async Task LogAsync(string folder, List<Trial> trials)
    {
        Directory.CreateDirectory(folder);
        string path = Path.Combine(folder, $"from-{Seeds.First}.log");
        await File.WriteAllLinesAsync(path, trials.Select(trial => trial.ToString().ReplaceLineEndings(" ")));
        foreach (Trial trial in trials.Where(trial => trial.IsFalseProof))
        {
            Trial shrunk = await trial.ShrinkAsync();
            await File.WriteAllTextAsync(Path.Combine(folder, $"{trial.Program.Namespace}.cs"), Show(shrunk));
        }
    }
}
