using System.Numerics;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>A query first says of a bitwise and only that it is at most each operand. This adds its exact value, bit by bit.</summary>
static class ExactBits
{
    public static Term Define(Term formula)
    {
        List<Term> facts = [formula];
        var bitsOf = new Dictionary<Term, Term[]>();
        Term[] Bits(Term value)
        {
            if (bitsOf.TryGetValue(value, out Term[]? known))
                return known;
            int width = 0;
            while (BigInteger.One << width <= value.Range?.High)
                width++;
            Term[] bits =
            [
                .. Enumerable
                    .Range(0, width)
                    .Select(i => Term.Variable(FormattableString.Invariant($"bit#{bitsOf.Count}.{i}"), Sort.Bool)),
            ];
            facts.Add(Formula.Equal(value, Sum(bits)));
            return bitsOf[value] = bits;
        }
        foreach (Term term in TermGraph.PostOrder([formula]).Where(term => term.Op == Op.BitAnd))
            facts.Add(Formula.Equal(term, Sum(Bits(term[0]).Zip(Bits(term[1]), (a, b) => Formula.And(a, b)))));
        return Formula.And(facts);
    }

    static Term Sum(IEnumerable<Term> bits) =>
        bits.Select((bit, i) => Formula.Ite(bit, Arithmetic.PowerOfTwo(i), Arithmetic.Zero))
            .Aggregate(Arithmetic.Zero, Arithmetic.Add);
}
