using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.Tests.Barriers;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Samples;

/// <summary>Assertions about the checker's verdict on one verified type.</summary>
static class Expect
{
    /// <summary>Proved, with nothing assumed and no barrier called stronger than needed.</summary>
    public static async Task ProvedAsync(string source, IEnumerable<MetadataReference>? references = null)
    {
        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(Checker.Compile(source, references));
        Assert.True(diagnostics is [{ Id: "RG0007" }], $"{string.Join("\n", diagnostics)}\n{source}");
    }

    public static Task ReportAsync(string source, string id, string at) => ReportAsync(Checker.Compile(source), id, at);

    public static async Task ReportAsync(Compilation compilation, string id, string at)
    {
        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(compilation);
        Assert.Null(new Case("The twin", id, "").Mismatch(diagnostics));
        Assert.Contains(
            at,
            diagnostics.Where(diagnostic => diagnostic.Id == id).Select(diagnostic => diagnostic.Location.Text())
        );
    }

    /// <summary>Each way to weaken one barrier, other than those of <paramref name="original"/>, is reported as an ordering problem.</summary>
    public static async Task BarriersNeededAsync(
        string source,
        IEnumerable<MetadataReference>? references = null,
        string original = ""
    )
    {
        HashSet<string> given = [.. WrittenBarrier.In(original).Select(barrier => barrier.Code)];
        WrittenBarrier[] barriers = [.. WrittenBarrier.In(source).Where(barrier => !given.Contains(barrier.Code))];
        Assert.NotEmpty(barriers);
        bool hasOneWayBarriers = Checker
            .Compile("", references)
            .GetTypeByMetadataName("System.Threading.Volatile")!
            .MemberNames.Contains("ReadBarrier");
        List<string> needless = [];
        foreach (WrittenBarrier barrier in barriers)
        {
            foreach (string weaker in barrier.Weaker(hasOneWayBarriers))
            {
                var twin = new Case(
                    $"`{barrier.Code}` as `{weaker}`",
                    "RG2001|RG2002|RG2003",
                    barrier.ReplaceIn(source, weaker)
                );
                if (twin.Mismatch(await Checker.RunAsync(Checker.Compile(twin.Source, references))) is { } mismatch)
                    needless.Add(mismatch);
            }
        }
        Assert.True(needless.Count == 0, $"{string.Join("\n", needless)}\n{source}");
    }
}
