using RgCheck.Engine;
using RgCheck.Engine.Proving;
using RgCheck.Engine.Solving;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Answers are kept by the content of what was asked.</summary>
public sealed class CacheTests
{
    static readonly string Lock = Sample.Source("TicketLock");

    readonly ProofCache cache = new();
    int rented;

    [Theory]
    [InlineData("Calls the next ticket.", "Calls\n/// the next.")]
    [InlineData("[Verified", "class Other; [Verified")]
    public void An_edit_that_leaves_the_conditions_alone_needs_no_solver(string old, string edit)
    {
        Assert.Equal([Rule.Proved], Check(Lock));
        rented = 0;

        Assert.Equal([Rule.Proved], Check(Lock.With(old, edit)));
        Assert.Equal(0, rented);
    }

    [Fact]
    public void A_mistake_is_found_after_a_proof_and_gone_once_it_is_undone()
    {
        Assert.Equal([Rule.Proved], Check(Lock));
        Assert.Contains(Rule.Invariant, Check(Lock.With("serving + 1);", "serving + 2);")));
        Assert.Equal([Rule.Proved], Check(Lock));
    }

    [Fact]
    public void A_larger_budget_asks_again()
    {
        Assert.Contains(Rule.Undecided, Check(Lock, budget: 1));
        Assert.Equal([Rule.Proved], Check(Lock));
    }

    Rule[] Check(string source, uint budget = ProverSettings.DefaultBudget)
    {
        ISolver Rent()
        {
            Interlocked.Increment(ref rented);
            return SolverPool.Rent(TestSolver.Settings);
        }

        ProofPlan plan = PlanReader.Read(Checker.Generate(Checker.Compile(source)).SyntaxTrees.Last().ToString());
        return
        [
            .. Verifier
                .Verify(plan, new(Rent, budget) { Cache = cache }, CancellationToken.None)
                .Select(report => report.Finding.Rule),
        ];
    }
}
