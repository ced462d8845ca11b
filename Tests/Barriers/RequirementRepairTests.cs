using RgCheck.CodeFixes;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Barriers;

/// <summary>RG2002, from the analyzer through the code fix.</summary>
public sealed class RequirementRepairTests
{
    [Theory]
    [InlineData("[Fence(Ordering.Release)] public void Publish() { ready = true; }", "Volatile.Write(ref ready, true)")]
    [InlineData("[Fence(Ordering.Acquire)] public bool Poll() => ready;", "Volatile.Read(ref ready)")]
    [InlineData("[Fence(Ordering.Full)] public void Publish() { ready = true; }", "Interlocked.MemoryBarrier()")]
    [InlineData(
        "[Ordered(nameof(sleeping), nameof(ready))] public bool MaySleep() { sleeping = true; return !ready; }",
        "Interlocked.MemoryBarrier()"
    )]
    public async Task One_fix_meets_the_requirement_with_the_weakest_barrier(string method, string barrier)
    {
        string broken =
            $"{Checker.Usings}public sealed partial class Doorbell\n{{\n    bool ready, sleeping;\n    {method}\n}}\n";
        Assert.Equal(["RG2002"], (await Checker.RunAsync(broken)).Select(diagnostic => diagnostic.Id).Distinct());

        string? repaired = await FixRunner.FixAsync(broken, new BarrierCodeFix(), compilation =>
            Checker.RunAsync(compilation)
        );

        Assert.NotNull(repaired);
        Assert.Equal([barrier], WrittenBarrier.In(repaired).Select(added => added.Code));
        Assert.Empty(await Checker.RunAsync(repaired));
        await Expect.BarriersNeededAsync(repaired);
    }
}
