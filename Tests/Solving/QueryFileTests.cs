using System.Collections.Concurrent;
using RgCheck.Diagnostics;
using RgCheck.Engine.Solving;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Solving;

public sealed class QueryFileTests
{
    [Theory]
    [InlineData("../../up")]
    [InlineData("Größe<T>.Ünter")]
    [InlineData("A\n(assert false)\r\u2028|")]
    public void A_types_name_stays_in_a_comment_and_makes_a_safe_file_name(string type)
    {
        var query = new AnsweredQuery("(assert true)", Answer.Sat);
        var file = QueryFile.Of(type + new string('x', 300) + type, query);

        Assert.Matches(@"\A\w{1,60}-[0-9a-f]{20}\.smt2\z", file.Name);
        Assert.Matches(@"\A; [ -~]*\n\(set-info :smt-lib-version", file.Text);
        Assert.EndsWith("(set-info :status sat)\n(assert true)\n(check-sat)\n", file.Text, StringComparison.Ordinal);
        Assert.NotEqual(file.Name, QueryFile.Of("y" + new string('x', 300) + type, query).Name);
    }

    [Fact]
    public void A_batch_is_recorded_as_queries_that_each_give_their_answer_alone()
    {
        const string Batch = """
            (declare-const x Int)(declare-const g0 Bool)(declare-const g1 Bool)(declare-const g2 Bool)(declare-const g3 Bool)
            (assert (and (> x 0) (=> g0 (= x 1)) (=> g1 (= x 0)) (=> g2 (= x 2)) (=> g3 (< x 0))))
            """;
        const uint Budget = 100_000;
        List<AnsweredQuery> recorded = [];
        using var solver = new RecordingSolver(SolverPool.Rent(TestSolver.Settings), recorded.Add);
        using SolverLease other = SolverPool.Rent(TestSolver.Settings);

        solver.CheckEach(Batch, ["g0", "g1", "g2", "g3"], Budget, CancellationToken.None);

        Assert.Equal([Answer.Sat, Answer.Sat, Answer.Unsat], recorded.Select(query => query.Answer).Order());
        Assert.All(recorded, query =>
            Assert.Equal(query.Answer, other.Check(query.Commands, Budget, CancellationToken.None))
        );
    }

    [Fact]
    public async Task The_answers_of_an_earlier_proof_hide_no_query()
    {
        var compilation = Checker.Compile(Sample.Source("TestAndTestAndSetLock"));
        ConcurrentBag<AnsweredQuery> first = [];
        ConcurrentBag<AnsweredQuery> second = [];

        await Checker.RunAsync(compilation);
        await Checker.RunAsync(compilation, new ProofAnalyzer { Answered = (_, query) => first.Add(query) });
        await Checker.RunAsync(compilation, new ProofAnalyzer { Answered = (_, query) => second.Add(query) });

        Assert.Contains(first, query => query.Answer == Answer.Unsat);
        Assert.Equal(first.ToHashSet(), [.. second]);
    }
}
