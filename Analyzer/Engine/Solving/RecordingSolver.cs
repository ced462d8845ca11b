namespace RgCheck.Engine.Solving;

/// <summary>Tells of all that a solver answers, as queries that each stand alone and have one answer.</summary>
/// <param name="record">Several solvers may call it at once.</param>
public sealed class RecordingSolver(ISolver solver, Action<AnsweredQuery> record) : ISolver
{
    public Answer Check(string query, uint budget, CancellationToken cancellation, bool divides = false)
    {
        Answer answer = solver.Check(query, budget, cancellation, divides);
        record(new(query, answer));
        return answer;
    }

    /// <summary>That no flag of a set can hold is one claim, but each flag that can hold is a claim of its own.</summary>
    public Answer[] CheckEach(string query, string[] flags, uint budget, CancellationToken cancellation)
    {
        Answer[] answers = solver.CheckEach(query, flags, budget, cancellation);
        foreach (
            IGrouping<Answer, string> alike in flags
                .Select((flag, at) => (flag, at))
                .GroupBy(each => answers[each.at], each => each.flag)
        )
        {
            IEnumerable<string> claims = alike.Key == Answer.Sat ? alike : [$"(or false {string.Join(" ", alike)})"];
            foreach (string claim in claims)
                record(new($"{query}(assert {claim})\n", alike.Key));
        }

        return answers;
    }

    public string[]? Values(string query, string[] constants, uint budget, CancellationToken cancellation)
    {
        // Finding no model does not say that there is none.
        string[]? values = solver.Values(query, constants, budget, cancellation);
        record(new(query, values is null ? Answer.Unknown : Answer.Sat));
        return values;
    }

    public void Reset(CancellationToken cancellation) => solver.Reset(cancellation);

    public void Dispose() => solver.Dispose();
}
