using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Scenarios;

/// <summary>
/// Explores published libraries as they were compiled: every file under <c>Tests/Libraries</c> and each of its twins.
/// The verdicts there are model-labelled.
/// </summary>
public sealed class LibraryCaseTests
{
    static readonly IReadOnlyDictionary<string, Case> All = Case.ReadFolder("Libraries");

    static readonly ImmutableArray<MetadataReference> References =
    [
        .. FixRunner.Net10,
        .. Directory
            .EnumerateFiles(TestSolver.PackagesFolder, "*.dll")
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Names => [.. All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Gets_its_verdict(string name)
    {
        Case each = All[name];

        ImmutableArray<Diagnostic> found = await Checker.RunAsync(Checker.Compile(each.Source, References));

        string? mismatch = each.Mismatch(found);
        Assert.True(mismatch is null, mismatch);
    }
}
