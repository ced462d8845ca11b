using System.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics;
using RgCheck.Engine;
using RgCheck.Engine.Solving;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Whatever goes wrong gives one clear error, and never a crash or a pass.</summary>
public sealed class BadInputTests
{
    static readonly string Lock = CaseTests.SourceOf("Proofs/CasLock");

    static ProofPlan LockPlan => PlanReader.Read(Checker.Generate(Checker.Compile(Lock)).SyntaxTrees.Last().ToString());

    [Theory]
    [InlineData("\"(state == 0) == (hodler == Nobody)\"")]
    [InlineData("@\"(state == 0) ==\n    (hodler == Nobody)\"")]
    [InlineData("\"\"\"\n    (state == 0) ==\n    (hodler == Nobody)\n    \"\"\"")]
    public async Task A_typo_is_the_compilers_error_at_its_column(string clause)
    {
        string source = Case.Replace(Lock, "\"(state == 0) == (holder == Nobody)\"", clause);
        var expected = Microsoft
            .CodeAnalysis.Text.SourceText.From(source)
            .Lines.GetLinePosition(source.IndexOf("hodler", StringComparison.Ordinal));

        Diagnostic error = Assert.Single(await Checker.RunAsync(source));

        Assert.Equal(
            ("CS0103", "/Checked.cs", expected),
            (error.Id, error.Location.GetMappedLineSpan().Path, error.Location.GetMappedLineSpan().StartLinePosition)
        );
    }

    [Theory]
    [InlineData("Requires(\"holder == Me\")", "Requires(\"holder\")", "CS1503")]
    [InlineData("Requires(\"holder == Me\")", "Requires(\"holder == \")", "RG0002")]
    [InlineData("Requires(\"holder == Me\")", "Requires(null!)", "RG0002")]
    [InlineData("Requires(\"holder == Me\")", "Requires()", "CS7036")]
    [InlineData("MemoryModel.DotNet", "(MemoryModel)9", "RG0002")]
    [InlineData("MemoryModel.DotNet", "MemoryModel.Alpha", "CS0117")]
    [InlineData("return seen;", "return seen", "CS1002")]
    [InlineData("return seen;", "return unseen;", "CS0103")]
    [InlineData("return seen;", "", "CS0161")]
    [InlineData("int state;", "int state; Missing other;", "CS0246")]
    public async Task Code_that_is_not_finished_gets_one_error(string old, string replacement, string id)
    {
        Diagnostic error = Assert.Single(await Checker.RunAsync(Case.Replace(Lock, old, replacement)));

        Assert.Equal(id, error.Id);
    }

    [Fact]
    public async Task Code_that_needs_another_generator_is_refused_not_passed()
    {
        Compilation withoutOther = Checker.Generate(
            Checker.Compile(Case.Replace(Lock, "return seen;", "return Generated.Zero;"))
        );
        Compilation complete = withoutOther.AddSyntaxTrees(
            CSharpSyntaxTree.ParseText(
                "static class Generated { public const int Zero = 0; }",
                Checker.Language,
                "/Other.g.cs"
            )
        );

        Diagnostic error = Assert.Single(
            await complete.WithAnalyzers([new ProofAnalyzer()]).GetAnalyzerDiagnosticsAsync()
        );

        Assert.Equal(("RG0003", Finding.DoesNotCompile), (error.Id, error.Message()));
    }

    [Fact]
    public async Task A_type_with_no_conditions_is_refused_not_passed()
    {
        Diagnostic error = Assert.Single(
            await Checker.Compile(Lock).WithAnalyzers([new ProofAnalyzer()]).GetAnalyzerDiagnosticsAsync()
        );

        Assert.Equal("RG0003", error.Id);
    }

    [Theory]
    [InlineData("RgCheckZ3Path", "/nowhere/libz3.so")]
    [InlineData("RgCheckHostPath", "/nowhere/host.dll")]
    [InlineData("RgCheckBudget", "plenty")]
    public async Task A_solver_that_cannot_run_is_one_error(string property, string value)
    {
        Diagnostic error = Assert.Single(await Checker.RunAsync(Lock, (property, value)));

        Assert.Equal(("RG0001", "CasLock"), (error.Id, error.Location.Text()));
    }

    [Fact]
    public async Task Fence_requirements_need_no_solver()
    {
        Diagnostic error = Assert.Single(
            await Checker.RunAsync(
                CaseTests.SourceOf("Proofs/FenceRequirements/plain-release"),
                ("RgCheckHostPath", "/nowhere/host.dll")
            )
        );

        Assert.Equal("RG2002", error.Id);
    }

    [Fact]
    public async Task A_spent_budget_is_an_error()
    {
        string[] ids = [.. (await Checker.RunAsync(Lock, ("RgCheckBudget", "1"))).Select(each => each.Id).Distinct()];

        Assert.Equal(["RG0004"], ids);
    }

    [Fact]
    public void A_solver_killed_in_mid_query_is_one_error()
    {
        Report report = Assert.Single(
            Verifier.Verify(
                LockPlan,
                new(() => new KilledInAQuery(SolverPool.Rent(TestSolver.Settings))),
                CancellationToken.None
            )
        );

        Assert.Equal(Rule.SolverFailed, report.Finding.Rule);
    }

    /// <summary>Swaps each query for one that does not end, and kills the host while it runs.</summary>
    sealed class KilledInAQuery(SolverLease lease) : ISolver
    {
        public Answer Check(string query, uint budget, CancellationToken cancellation, bool divides = false)
        {
            lease.Reset(cancellation);
            using var host = Process.GetProcessById(lease.ProcessId!.Value);
            using var killer = new Timer(_ => host.Kill(), null, 200, Timeout.Infinite);
            return lease.Check(Solving.Queries.Endless, uint.MaxValue, cancellation);
        }

        public Answer[] CheckEach(string query, string[] flags, uint budget, CancellationToken cancellation) =>
            [.. flags.Select(_ => Check(query, budget, cancellation))];

        public void Reset(CancellationToken cancellation) => lease.Reset(cancellation);

        public string[]? Values(string query, string[] constants, uint budget, CancellationToken cancellation) =>
            lease.Values(query, constants, budget, cancellation);

        public void Dispose() => lease.Dispose();
    }
}
