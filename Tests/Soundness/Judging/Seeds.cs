using RgCheck.Tests.Support;

namespace RgCheck.Tests.Soundness.Judging;

/// <summary>The programs of one run. <c>RGCHECK_FIRST_SEED</c> says where it starts, so that a long run can go in pieces.</summary>
static class Seeds
{
    public static int First =>
        int.TryParse(Environment.GetEnvironmentVariable("RGCHECK_FIRST_SEED"), out int asked) ? asked : 0;

    /// <param name="usual">How many programs there are in all, unless <c>RGCHECK_CASES</c> says otherwise.</param>
    public static IEnumerable<GeneratedProgram[]> Batches(int usual) =>
        Enumerable.Range(First, Seeded.Cases(usual)).Select(seed => new GeneratedProgram(seed)).Chunk(Batch.Size);
}
