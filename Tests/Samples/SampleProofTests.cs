namespace RgCheck.Tests.Samples;

public sealed class SampleProofTests
{
    public static TheoryData<string> Names { get; } = [.. Sample.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public Task A_sample_is_proved_with_nothing_assumed(string name) => Expect.ProvedAsync(Sample.Source(name));

    [Theory]
    [MemberData(nameof(Names))]
    public Task Every_barrier_of_a_sample_is_needed(string name) => Expect.BarriersNeededAsync(Sample.Source(name));
}
