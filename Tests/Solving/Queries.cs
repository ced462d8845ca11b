using RgCheck.Engine.Solving;

namespace RgCheck.Tests.Solving;

static class Queries
{
    public const string Sat = "(declare-const x Int)(assert (> x 0))";
    public const string Unsat = Sat + "(assert (< x 1))";
    public const uint Ample = 10_000_000;

    /// <summary>Keeps Z3 busy for far longer than any test runs.</summary>
    public static string Endless { get; } = Pigeonhole(24);

    /// <summary>Unsatisfiable, at a cost that grows exponentially: one more pigeon than holes.</summary>
    public static string Pigeonhole(int holes)
    {
        var pigeons = Enumerable.Range(0, holes + 1).ToList();
        return string.Concat(
                pigeons.Select(i => $"(declare-const p{i} Int)(assert (and (<= 0 p{i}) (< p{i} {holes})))")
            ) + string.Concat(from i in pigeons from j in pigeons where j < i select $"(assert (not (= p{i} p{j})))");
    }

    public static Answer Check(this ISolver solver, string query, uint budget = Ample) =>
        solver.Check(query, budget, CancellationToken.None);

    /// <summary>The message of the failure that the query must cause, which must be one line.</summary>
    public static string Failure(this ISolver solver, string query = Sat, uint budget = Ample)
    {
        var message = Assert.Throws<SolverException>(() => solver.Check(query, budget)).Message;
        Assert.Matches(@"\A[^\r\n]+\z", message);
        return message;
    }
}
