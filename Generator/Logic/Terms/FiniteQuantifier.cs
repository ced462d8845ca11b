using System.Numerics;

namespace RgCheck.Logic.Terms;

/// <summary>Writes a quantifier out as a conjunction when its body is plainly true for all but a few values.</summary>
public static class FiniteQuantifier
{
    const int MostValues = 8;

    public static Term ForAll(Term variable, Term body)
    {
        if (OnlyValue(variable, body) is { } only)
            return body.Substitute(variable, only);
        if (variable.Range is not { } range)
            return Formula.ForAll(variable, body);
        BigInteger[] bounds =
        [
            .. TermGraph
                .PostOrder([body])
                .Where(part => part.Op is Op.Equal or Op.AtMost && part.Arguments.Contains(variable))
                .SelectMany(part => part.Arguments)
                .Where(part => part.IsConstant)
                .Select(part => part.Value),
        ];
        Interval few = range.Size <= MostValues || bounds.Length == 0 ? range : Interval.Around(bounds);
        bool TrueOn(BigInteger low, BigInteger high) =>
            low > high || body.Substitute(variable, Term.Variable("outside", Sort.Within(new(low, high)))).IsTrue;
        return
            few.Size <= MostValues + 1
            && range.Contains(few)
            && TrueOn(range.Low, few.Low - 1)
            && TrueOn(few.High + 1, range.High)
            ? Formula.And(
                Enumerable
                    .Range(0, (int)few.Size)
                    .Select(i => body.Substitute(variable, Arithmetic.Number(few.Low + i)))
            )
            : Formula.ForAll(variable, body);
    }

    /// <summary>A term such that the body is plainly true wherever the variable differs from it.</summary>
    static Term? OnlyValue(Term variable, Term body) =>
        TermGraph
            .PostOrder([body], part => part.Op != Op.ForAll)
            .Where(part => part.Op == Op.Equal && part.Arguments.Contains(variable))
            .Select(test => (Test: test, Value: test[test[0] == variable ? 1 : 0]))
            .FirstOrDefault(each =>
                variable.Range?.Contains(each.Value.Range) != false
                && !each.Value.Variables().Any(part => part.Name.EndsWith("@bound", StringComparison.Ordinal))
                && new Rewriter(part =>
                    part == each.Test ? Formula.False
                    : part.Op == Op.ForAll ? part
                    : null
                ).Rewrite(body).IsTrue
            )
            .Value;
}
