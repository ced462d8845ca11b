using RgCheck.Engine.Solving;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>
/// Asks the solver whether formulas can hold, each only once. Only <see cref="Answer.Unsat"/> proves anything. A formula
/// with quantifiers is tried in growing approximations, since most goals need few instances, in the latest states.
/// </summary>
sealed class Decider(ISolver solver, ImmutableArray<Term> threads, uint budget, CancellationToken cancellation)
{
    const int Every = int.MaxValue;
    const uint ShortTry = 20_000;

    static readonly Stage[] Coarse = [new(2, 0), new(3, 1)], Fine = [new(Every, 1), new(2, 2), new(Every, 1, Thorough: true)];

    readonly Dictionary<(Term, bool), Answer> answers = [];
    readonly Dictionary<(Term, bool), Answer> asked = [];
    readonly Dictionary<Term, Term> satisfied = [];
    readonly Triggers triggers = new();

    /// <summary>Whether the first queries only approximate the formula, so that their model may be spurious.</summary>
    public static bool CanRefine(Term formula) => formula.HasQuantifier || TermGraph.PostOrder([formula]).Any(part => part.Op == Op.BitAnd);

    /// <param name="refined">Uses more instances of quantifiers and exact bit operations, on a part of the budget.</param>
    public Answer Refute(Term formula, bool refined = false)
    {
        if (answers.TryGetValue((formula, refined), out Answer answer))
            return answer;
        int[] states = [.. formula.Variables().Select(Literals.StateOf).OfType<int>().OrderByDescending(state => state)];
        foreach (Stage stage in (refined ? Fine : Coarse).Select(stage => stage with { States = Math.Min(stage.States, states.Length) }).Distinct())
        {
            cancellation.ThrowIfCancellationRequested();
            int oldest = stage.States == 0 ? 0 : states[stage.States - 1];
            Term known = states.Length == 0 ? formula : new Rewriter(term => Literals.StateOf(term) is { } state ? Formula.Truth(state >= oldest) : null).Rewrite(formula);
            Term query = known.HasQuantifier ? new Instantiation(triggers, threads, stage.Depth, stage.Thorough).Ground(known) : known;
            if ((answer = Ask(query, refined)) == Answer.Sat)
                satisfied[formula] = query;
            if (answer == Answer.Unsat || (answer == Answer.Unknown && !refined))
                break;
        }
        return answers[(formula, refined)] = answer;
    }

    /// <summary>The terms' values in a model of the finest query that was satisfiable for the formula; null if the solver gives none.</summary>
    public string[]? Values(Term formula, Term[] terms)
    {
        if (!satisfied.TryGetValue(formula, out Term? query))
            return null;
        Term[] copies = [.. terms.Select((term, i) => Term.Variable(FormattableString.Invariant($"shown {i}"), term.Sort.IsBool ? Sort.Bool : Sort.Unbounded))];
        string[]? Within(Term bounds)
        {
            var names = new Dictionary<Term, string>();
            string text = SmtLib.Query(Formula.And(copies.Zip(terms, Formula.Equal).Prepend(query).Append(bounds)), names);
            return copies.All(names.ContainsKey) ? solver.Values(text, [.. copies.Select(copy => names[copy])], budget / 20, cancellation) : null;
        }
        // Small numbers are easier to read.
        return Within(Formula.And(copies.Where(copy => !copy.Sort.IsBool).Select(copy => Formula.InRange(copy, new(-2, 9))))) ?? Within(Formula.True);
    }

    Answer Ask(Term query, bool refined) => asked.TryGetValue((query, refined), out Answer known) ? known : asked[(query, refined)] =
        query.IsConstant ? (query.IsTrue ? Answer.Sat : Answer.Unsat)
        : Solve(refined ? ExactBits.Define(query) : query, refined ? budget / 4 : budget);

    // The usual arithmetic solver is either quick or hopeless at division, so there it gets only a short try.
    Answer Solve(Term query, uint allowed)
    {
        string text = SmtLib.Query(query);
        bool divides = TermGraph.PostOrder([query]).Any(part => part.Op is Op.Div or Op.Mod or Op.Multiply or Op.Wrap);
        Answer answer = solver.Check(text, divides ? Math.Min(allowed, ShortTry + (uint)(8 * text.Length)) : allowed, cancellation);
        return answer == Answer.Unknown && divides ? solver.Check(text, allowed, cancellation, divides) : answer;
    }

    /// <param name="States">How many of the latest states' invariants are used.</param>
    sealed record Stage(int States, int Depth, bool Thorough = false);
}
