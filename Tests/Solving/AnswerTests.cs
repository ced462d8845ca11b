using RgCheck.Engine.Solving;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Solving;

public sealed class AnswerTests : IDisposable
{
    readonly SolverLease solver = SolverPool.Rent(TestSolver.Settings);

    public void Dispose() => solver.Dispose();

    [Theory]
    [InlineData(Queries.Sat, Answer.Sat)]
    [InlineData(Queries.Unsat, Answer.Unsat)]
    [InlineData("", Answer.Sat)]
    [InlineData("(assert false) ; a comment with no line end", Answer.Unsat)]
    [InlineData("(declare-const |é变| Int)(declare-const |è变| Int)(assert (distinct |é变| |è变|))", Answer.Sat)]
    public void A_query_is_decided(string query, Answer expected) => Assert.Equal(expected, solver.Check(query));

    [Fact]
    public void Each_flag_is_decided_by_itself()
    {
        const string Query =
            "(declare-const x Int)(declare-const a Bool)(declare-const b Bool)(declare-const c Bool)(assert (and (> x 0) (=> a (= x 1)) (=> b (< x 0)) (=> c (= x 2))))";

        Assert.Equal(
            [Answer.Sat, Answer.Unsat, Answer.Sat],
            solver.CheckEach(Query, ["a", "b", "c"], 100_000, CancellationToken.None)
        );
        Assert.Equal(Answer.Sat, solver.Check("(declare-const x Int)(assert (< x 0))"));
    }

    [Theory]
    [InlineData("true", 12)]
    [InlineData("(not (or g10 g11))", 10)]
    public void Many_flags_get_the_same_answers_whether_or_not_they_can_hold_together(string constraint, int possible)
    {
        string[] flags = [.. Enumerable.Range(0, 12).Select(i => $"g{i}")];
        string query = string.Concat(flags.Select(flag => $"(declare-const {flag} Bool)")) + $"(assert {constraint})";

        Assert.Equal(
            flags.Select((_, i) => i < possible ? Answer.Sat : Answer.Unsat),
            solver.CheckEach(query, flags, 100_000, CancellationToken.None)
        );
        Assert.Equal(Answer.Sat, solver.Check(Queries.Sat));
    }

    [Fact]
    public void A_flag_that_the_budget_leaves_open_is_unknown() =>
        Assert.Equal(
            [Answer.Unknown, Answer.Unknown],
            solver.CheckEach(
                "(declare-const one Bool)(declare-const two Bool)" + Queries.Endless,
                ["one", "two"],
                1000,
                CancellationToken.None
            )
        );

    [Fact]
    public void Each_query_has_its_own_scope()
    {
        Assert.Equal(Answer.Unsat, solver.Check(Queries.Unsat));
        Assert.Equal(Answer.Sat, solver.Check(Queries.Sat));
    }

    [Fact]
    public void A_query_may_be_deep_and_larger_than_a_pipe()
    {
        const int Depth = 100_000;
        var negations = string.Concat(Enumerable.Repeat("(not ", Depth));
        Assert.Equal(Answer.Unsat, solver.Check($"(assert {negations}false{new string(')', Depth)})"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(20_000)]
    public void A_spent_budget_is_unknown_and_leaves_the_solver_usable(uint budget)
    {
        Assert.Equal(Answer.Unknown, solver.Check(Queries.Endless, budget));
        var host = solver.ProcessId;
        Assert.Equal(Answer.Unsat, solver.Check(Queries.Pigeonhole(4)));
        Assert.Equal(host, solver.ProcessId);
    }

    [Fact]
    public void The_budget_is_per_query()
    {
        var query = Queries.Pigeonhole(3);
        var budget = 4 * LeastBudget(query);
        Assert.All(Enumerable.Range(0, 40), _ => Assert.Equal(Answer.Unsat, solver.Check(query, budget)));
    }

    [Fact]
    public void The_cost_of_a_query_does_not_depend_on_earlier_leases()
    {
        var query = Queries.Pigeonhole(4);
        var least = LeastBudget(query);
        using var pool = new PrivatePool();
        foreach (
            var (budget, expected) in new[]
            {
                (least, Answer.Unsat),
                (least - 1, Answer.Unknown),
                (least, Answer.Unsat),
            }
        )
        {
            using var lease = pool.Rent();
            Assert.Equal(expected, lease.Check(query, budget));
            lease.Check(Queries.Endless, 30_000);
        }
    }

    [Theory]
    [InlineData("(assert (> y 0))", "unknown constant y")]
    [InlineData("(assert false)(assert 1)", "rejected")]
    [InlineData("(assert (and true", "rejected")]
    [InlineData("(assert |open", "rejected")]
    [InlineData("(pop)", "rejected")]
    [InlineData("(no-such-command)", "unexpected output")]
    [InlineData("(check-sat)", "unexpected output")]
    [InlineData("(echo \"unsat\")(exit)", "unexpected output")]
    [InlineData("(assert true)\0(assert false)", "unexpected output")]
    public void A_malformed_query_fails_and_spoils_no_other(string query, string message)
    {
        Assert.Contains(message, solver.Failure(query));
        Assert.Equal(Answer.Sat, solver.Check(Queries.Sat));
    }

    static uint LeastBudget(string query)
    {
        var (tooLittle, enough) = (0u, Queries.Ample);
        while (enough - tooLittle > 1)
        {
            var middle = (tooLittle + enough) / 2;
            using var lease = SolverPool.Rent(TestSolver.Settings);
            (tooLittle, enough) = lease.Check(query, middle) == Answer.Unknown ? (middle, enough) : (tooLittle, middle);
        }

        return enough;
    }
}
