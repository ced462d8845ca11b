using Xunit.Abstractions;

namespace RgCheck.Tests.Samples;

public sealed class SampleProofTests(ITestOutputHelper output)
{
    public static TheoryData<string> Names { get; } = [.. Sample.Names];

    /// <summary>A client leaves all ordering to its lock.</summary>
    public static TheoryData<string> WithBarriers { get; } = [.. Sample.Names.Except(["Account"])];

    [Theory]
    [MemberData(nameof(Names))]
    public Task A_sample_is_proved_with_nothing_assumed(string name) => Expect.ProvedAsync(Sample.Source(name));

    [Theory]
    [MemberData(nameof(WithBarriers))]
    public Task Every_barrier_of_a_sample_is_needed(string name) => Expect.BarriersNeededAsync(Sample.Source(name));

    [Theory]
    [InlineData("ClhLock")]
    [InlineData("McsLock")]
    [InlineData("TicketLock")]
    public void The_specification_is_little_longer_than_the_code(string name)
    {
        (int specification, int code) = LineCounts.Of(Sample.Source(name));
        output.WriteLine($"{name}: {specification} lines of specification, {code} of code");
        Assert.InRange(specification, 1, 1.2 * code);
    }
}
