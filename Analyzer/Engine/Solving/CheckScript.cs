namespace RgCheck.Engine.Solving;

/// <summary>The commands that decide one query and leave the solver as it was, and the only replies they may have.</summary>
static class CheckScript
{
    // Shows that the script ran to its end, so that the answer is that of its own check-sat.
    const string End = "end-of-check";
    const string Close = $"(pop)(echo \"{End}\")";

    /// <remarks>
    /// To Z3 a limit of 0 means none. The limit is lifted after the check because a push would apply it to the whole
    /// of the next scope. The query starts on line 1, so that the line in an error is the query's own.
    /// </remarks>
    public static string For(string query, uint budget, bool divides) =>
        $"(push){query}\n{Search(budget, divides)}{Close}";

    /// <summary>Leaves the scope open. It fails if another host than the one that has the flags' declarations gets it.</summary>
    /// <param name="query">Null if the scope is open already.</param>
    public static string ForAny(string? query, IEnumerable<string> flags, uint budget) =>
        $"{(query is null ? "" : $"(push){query}\n")}(assert (or false {string.Join(" ", flags)})){Search(budget, false)}(echo \"{End}\")";

    /// <summary>Within an open scope.</summary>
    public static string ForAll(IEnumerable<string> flags, uint budget) =>
        For($"(assert (and true {string.Join(" ", flags)}))", budget, false);

    public static string ForFlags(IEnumerable<string> flags) =>
        string.Concat(flags.Select(flag => $"(eval {flag} :completion true)"));

    /// <exception cref="SolverException">The reply holds anything else, or no flag is true.</exception>
    public static bool[] ParseFlags(string reply, int count) =>
        reply.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries) is var lines
        && lines.Length == count
        && lines.Contains("true")
        && lines.All(line => line is "true" or "false")
            ? [.. lines.Select(line => line == "true")]
            : throw new SolverException(Messages.Unexpected(reply));

    public static string ForValues(string query, string[] constants, uint budget) =>
        $"(push){query}\n{Search(budget, false)}{ForFlags(constants)}(pop)";

    public static string[]? ParseValues(string reply, int count) =>
        reply.Replace("(- ", "-").Replace(")", "").Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            is ["sat", ..] lines
        && lines.Length == count + 1
            ? [.. lines.Skip(1)]
            : null;

    /// <exception cref="SolverException">The reply holds anything else. Z3 skips a bad assertion and still answers.</exception>
    public static Answer Parse(string reply) =>
        reply.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["sat", End] => Answer.Sat,
            ["unsat", End] => Answer.Unsat,
            ["unknown", End] => Answer.Unknown,
            _ => throw new SolverException(Messages.Unexpected(reply.Replace(End, ""))),
        };

    static string Search(uint budget, bool divides) =>
        $"(set-option :rlimit {Math.Max(budget, 1)}){(divides ? "(check-sat-using (using-params smt :arith.solver 6))" : "(check-sat)")}(set-option :rlimit 0)";
}
