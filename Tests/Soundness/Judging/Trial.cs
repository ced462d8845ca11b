namespace RgCheck.Tests.Soundness.Judging;

/// <summary>How the exploration of a client ends.</summary>
enum Ending
{
    Passes,
    Fails,

    /// <summary>The explorer refuses the code, or reaches a limit.</summary>
    NoVerdict,
}

/// <param name="Problem">What the explorer says; null if it has nothing to say.</param>
sealed record Explored(Ending Ending, string? Problem);

/// <summary>What the two engines make of one program.</summary>
/// <param name="Refusal">The first reason why it is not proved; null if it is.</param>
/// <param name="Explored">Null if it is refused, and not in the sample of those that are explored all the same.</param>
sealed record Trial(GeneratedProgram Program, string? Refusal, Explored? Explored)
{
    /// <summary>One in so many refused programs is explored, to show that the clients can find failures.</summary>
    const int SampleStep = 4;

    /// <summary>Whether the grammar has made a mistake, so that the program is not valid C#.</summary>
    public bool IsInvalid { get; private init; }

    public bool IsProved => Refusal is null;

    public bool IsFalseProof => IsProved && Explored?.Ending == Ending.Fails;

    public static async Task<List<Trial>> RunAsync(IReadOnlyList<GeneratedProgram> programs)
    {
        Batch batch = await Batch.CompileAsync(programs);
        List<Trial> invalid = [.. programs.Select(program => Invalid(batch, program)).OfType<Trial>()];
        if (invalid.Count > 0)
            return [.. invalid, .. await RunAsync([.. programs.Except(invalid.Select(trial => trial.Program))])];

        List<Trial> trials = [];
        foreach (GeneratedProgram program in programs)
        {
            string? refusal = batch.Refusal(program);
            bool isExplored = refusal is null || program.Seed % SampleStep == 0;
            trials.Add(new(program, refusal, isExplored ? batch.Explore(program) : null));
        }

        return trials;
    }

    /// <summary>Makes each decision of a false proof plain, if it is then a false proof still.</summary>
    public async Task<Trial> ShrinkAsync()
    {
        Trial smallest = this;
        HashSet<string> tried = [];
        while (smallest.Program.Decisions.FirstOrDefault(each => !tried.Contains(each.Key)) is { } decision)
        {
            tried.Add(decision.Key);
            Trial plainer = (await RunAsync([smallest.Program.Without(decision)])).Single();
            if (plainer.IsFalseProof)
                smallest = plainer;
        }

        return smallest;
    }

    public override string ToString()
    {
        string proof = IsProved ? "proved" : $"refused ({Refusal})";
        return Explored is null ? $"{Program}: {proof}" : $"{Program}: {proof}, {Explored.Ending} {Explored.Problem}";
    }

    static Trial? Invalid(Batch batch, GeneratedProgram program) =>
        batch.CompilerError(program) is { } error ? new(program, error, null) { IsInvalid = true } : null;
}
