namespace RgCheck.Tests.Soundness.Judging;

/// <summary>The figures that show whether a run had any chance to find a false proof.</summary>
static class Tally
{
    /// <summary>A line for each claim, and one for all.</summary>
    public static string Of(IReadOnlyList<Trial> trials)
    {
        IEnumerable<string> claims = trials
            .GroupBy(trial => trial.Program.Claim)
            .OrderBy(claim => claim.Key, StringComparer.Ordinal)
            .Select(claim => Line(claim.Key, [.. claim]));
        return string.Join("\n", claims.Append(Line("All", trials)));
    }

    static string Line(string name, IReadOnlyList<Trial> trials)
    {
        Trial[] sampled = [.. trials.Where(trial => trial is { IsProved: false, Explored: not null })];
        int proved = trials.Count(trial => trial.IsProved);
        int falseProofs = trials.Count(trial => trial.IsFalseProof);
        int faulted = sampled.Count(trial => trial.Explored?.Ending == Ending.Fails);
        int open = trials.Count(trial => trial.Explored?.Ending == Ending.NoVerdict);
        return $"{name}: {trials.Count} programs, {proved} proved, {falseProofs} of those fail; "
            + $"{sampled.Length} refused ones explored, {faulted} of those fail; {open} explored with no verdict";
    }
}
