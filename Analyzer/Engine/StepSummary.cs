namespace RgCheck.Engine;

/// <summary>The end of an execution, short enough for a message of one line.</summary>
static class StepSummary
{
    const int StepsInAMessage = 5;

    /// <summary>A clause to append to the sentence that names the failure. Empty if there are no steps.</summary>
    public static string Clause(ImmutableArray<Step> steps)
    {
        if (steps.IsEmpty)
            return "";
        return (steps[0].Repeats ? ", with " : ", after ") + Of(steps);
    }

    public static string Of(ImmutableArray<Step> steps)
    {
        Step[] once = [.. steps.Where(step => !step.Repeats)];
        Step[] loop = [.. steps.Where(step => step.Repeats).Select(step => step with { Repeats = false })];
        if (loop.Length == 0)
            return Last(once);

        string wayIn = once.Length == 0 ? "" : $"{Last(once)}; then ";
        return $"{wayIn}this loop for ever: {Last(loop)}";
    }

    static string Last(Step[] steps)
    {
        // Leaving out a single step would save nothing.
        int leftOut = steps.Length > StepsInAMessage + 1 ? steps.Length - StepsInAMessage : 0;
        string shown = string.Join("; ", steps.Skip(leftOut).Select(step => step.Text));
        return leftOut == 0 ? shown : $"{leftOut} steps and then {shown}";
    }
}
