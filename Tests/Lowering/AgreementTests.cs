using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RgCheck.Logic;
using RgCheck.Tests.Lowering.Generating;
using RgCheck.Tests.Proofs;
using RgCheck.Tests.Support;
using Xunit.Abstractions;

namespace RgCheck.Tests.Lowering;

/// <summary>The lowering against the compiler: see <see cref="Comparison"/> and <see cref="RealRuns"/>.</summary>
public sealed class AgreementTests(ITestOutputHelper output)
{
    [Fact]
    public void Generated_methods_run_as_their_IL_does()
    {
        Tally tally = GeneratedCode.OfThisRun.Tally;
        output.WriteLine(tally.ToString());

        tally.AssertNoDifferences();
        Assert.True(tally.Traces > 3 * tally.Methods, $"Too few runs were followed to their end:\n{tally}");
        Assert.True(tally.RealRuns > 0.9 * tally.Methods, $"Too few real runs were compared:\n{tally}");
    }

    [Fact]
    public void The_methods_that_generated_code_calls_run_as_their_IL_does()
    {
        var tally = new Tally();
        Assert.True(Threads.Run(() => WrittenCode.Compare(Batch.Vocabulary(hostIsStruct: false), tally, runs: 3)));

        tally.AssertNoDifferences();
        Assert.True(tally.Agreeing > 0.85 * tally.Methods, tally.ToString());
    }

    [Fact]
    public void The_samples_run_as_their_IL_does()
    {
        string folder = Path.Combine(TestSolver.RepositoryRoot, "Samples");
        var files = Directory.EnumerateFiles(folder, "*.cs").Order(StringComparer.Ordinal).Select(Parse);
        var samples = Checker.Compile("global using System; global using System.Threading;").AddSyntaxTrees(files);
        var tally = new Tally();
        Assert.True(Threads.Run(() => WrittenCode.Compare(samples, tally, runs: 5)));
        output.WriteLine(tally.ToString());

        tally.AssertNoDifferences();
        Assert.True(tally.Agreeing > 0.85 * tally.Methods, tally.ToString());
    }

    [Fact]
    public void The_cases_run_as_their_IL_does()
    {
        // The name of a twin extends that of its case.
        IEnumerable<Case> files = CaseTests.All.Values.Where(each =>
            !CaseTests.All.ContainsKey(each.Name[..each.Name.LastIndexOf('/')])
        );

        // The product never lowers a scenario, so those wait for a run at length.
        if (Seeded.Cases(0) == 0)
            files = files.Where(each => !each.Name.StartsWith("Scenarios/", StringComparison.Ordinal));

        var tally = new Tally();
        foreach (Case file in files)
            Assert.True(
                Threads.Run(() => WrittenCode.Compare(Checker.Compile(file.Source), tally, runs: 2)),
                file.Name
            );
        output.WriteLine(tally.ToString());

        tally.AssertNoDifferences();
        Assert.True(tally.Agreeing > tally.Methods / 2, tally.ToString());
    }

    static SyntaxTree Parse(string path) =>
        CSharpSyntaxTree.ParseText(File.ReadAllText(path), Checker.Language, path, Encoding.UTF8);
}
