using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Names, the order of members, and the spelling of strings never change a verdict.</summary>
public sealed class DisguiseTests
{
    public static TheoryData<string> Samples => [.. Sample.Names, "PageAllocator"];

    public static TheoryData<string> Cases
    {
        get
        {
            string[] names = [.. CaseTests.All.Keys];
            new Random(7).Shuffle(names);
            return [.. names.Take(Seeded.Cases(40))];
        }
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task A_sample_is_still_proved(string name) =>
        Assert.Null(
            new Case(name, "clean", Sample.Source(name)).Mismatch(
                await Checker.RunAsync(Sample.Compile(name, Disguised(Sample.Source(name))))
            )
        );

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_case_keeps_its_verdict(string name)
    {
        string? mismatch = CaseTests.All[name].Mismatch(await Checker.RunAsync(Disguised(CaseTests.SourceOf(name))));

        Assert.True(mismatch is null, mismatch);
    }

    static string Disguised(string source)
    {
        var random = new Random(source.Length);
        return Disguises.Respelled(Disguises.Reordered(Disguises.Renamed(source, random), random), random);
    }
}
