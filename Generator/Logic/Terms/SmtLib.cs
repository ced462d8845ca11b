using System.Globalization;
using System.Numerics;
using System.Text;

namespace RgCheck.Logic.Terms;

/// <summary>
/// Writes a quantifier-free formula as SMT-LIB. Variables are numbered in the order of their use, so no name of the
/// user's reaches the solver, and renaming cannot change a verdict.
/// </summary>
public static class SmtLib
{
    /// <param name="names">Gets the name of each part.</param>
    public static string Query(Term formula, Dictionary<Term, string>? names = null)
    {
        var declarations = new StringBuilder();
        var bindings = new StringBuilder();
        var ranges = new StringBuilder();
        names ??= [];
        int open = 0;
        List<Term> terms = TermGraph.PostOrder([formula]);
        HashSet<Term> computed = Computed(terms);
        foreach (Term term in terms)
        {
            if (term.IsConstant)
            {
                names[term] = term.Sort.IsBool ? (term.IsTrue ? "true" : "false") : Number(term.Value);
                continue;
            }
            string name = names[term] = "t" + names.Count.ToString(CultureInfo.InvariantCulture);
            if (term.Op is Op.Variable or Op.BitAnd)
                declarations.Append($"(declare-const {name} {SortName(term.Sort)})\n");
            else
            {
                bindings.Append($"(let (({name} {Operation(term, [.. term.Arguments.Select(argument => names[argument])])}))\n");
                open++;
            }
            if (term is { Op: Op.Variable or Op.Select or Op.BitAnd, Sort.IsArray: false, Range: { } range } && (term.Op != Op.Select || range.High <= uint.MaxValue || computed.Contains(term)))
                ranges.Append($" (<= {Number(range.Low)} {name} {Number(range.High)})");
            if (term.Op == Op.BitAnd)
                ranges.Append($" (<= {name} {names[term[0]]}) (<= {name} {names[term[1]]})");
        }
        return $"{declarations}(assert\n{bindings}(and true {names[formula]}{ranges}){new string(')', open)})\n";
    }

    // The range of a wide element makes the solver do arithmetic on it, which addresses and positions seldom need.
    static HashSet<Term> Computed(List<Term> terms)
    {
        HashSet<Term> computed = [];
        foreach (Term term in Enumerable.Reverse(terms))
        {
            if (term.Op is Op.Wrap or Op.BitAnd or Op.Multiply || (term.Op == Op.AtMost && term.Arguments.Any(argument => argument.IsConstant)) || (term.Op is Op.Ite or Op.Add or Op.Subtract && computed.Contains(term)))
                computed.UnionWith(term.Arguments);
        }
        return computed;
    }

    static string Operation(Term term, string[] a) => term.Op switch
    {
        Op.Wrap => Wrap(a[0], term[0].Range, new(term[1].Value, term[2].Value)),
        Op.Fill => $"((as const {SortName(term.Sort)}) {a[0]})",
        _ => $"({Symbol(term.Op)} {string.Join(" ", a)})",
    };

    public static string Symbol(Op op) => op switch
    {
        Op.Equal => "=",
        Op.AtMost => "<=",
        Op.Add => "+",
        Op.Subtract => "-",
        Op.Multiply => "*",
        _ => op.ToString().ToLowerInvariant(),
    };

    // A sum or a difference leaves the range by less than its size, and a case split is far cheaper than mod.
    static string Wrap(string value, Interval? from, Interval to)
    {
        string low = Number(to.Low), high = Number(to.High), size = Number(to.Size);
        if (from is null || !new Interval(to.Low - to.Size, to.High + to.Size).Contains(from))
            return $"(ite (<= {low} {value} {high}) {value} (+ (mod (- {value} {low}) {size}) {low}))";
        string raised = from.Low < to.Low ? $"(ite (< {value} {low}) (+ {value} {size}) {value})" : value;
        return from.High > to.High ? $"(ite (> {value} {high}) (- {value} {size}) {raised})" : raised;
    }

    static string SortName(Sort sort) => sort.IsArray ? $"(Array Int {SortName(sort.Element())})" : sort.IsBool ? "Bool" : "Int";

    static string Number(BigInteger value) => value.Sign < 0 ? $"(- {Number(-value)})" : value.ToString(CultureInfo.InvariantCulture);
}
