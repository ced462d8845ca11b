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
    /// <param name="names">Gets the name of each part. Every integer then stays a number, so that a model can be read.</param>
    public static string Query(Term formula, Dictionary<Term, string>? names = null)
    {
        var declarations = new StringBuilder();
        var bindings = new StringBuilder();
        var ranges = new StringBuilder();
        List<Term> terms = TermGraph.PostOrder([formula]);
        Identities? identities = names is null ? new(terms) : null;
        names ??= [];
        HashSet<Term> computed = Computed(terms);
        List<(int Class, BigInteger Value)> constants = [];
        int open = 0;
        string SortOf(Term term, int rank) =>
            rank > 0 ? $"(Array {(identities?.IsIdentity(term, rank) == true ? "Id" : "Int")} {SortOf(term, rank - 1)})"
            : term.Sort.IsBool ? "Bool"
            : identities?.IsIdentity(term) == true ? "Id"
            : "Int";
        string Argument(Term term, int i)
        {
            if (
                !term[i].IsConstant
                || Identities.Beside(term, i) is not var (other, level)
                || identities?.IsIdentity(other, level) != true
            )
                return names[term[i]];
            constants.Add((identities.ClassOf(other, level), term[i].Value));
            return Identity(term[i].Value);
        }

        foreach (Term term in terms)
        {
            if (term.IsConstant)
            {
                names[term] = term.Sort.IsBool ? (term.IsTrue ? "true" : "false") : Number(term.Value);
                continue;
            }
            string name = names[term] = IsFlag(term)
                ? term.Name.Substring(1)
                : "t" + names.Count.ToString(CultureInfo.InvariantCulture);
            if (term.Op is Op.Variable or Op.BitAnd)
                declarations.Append($"(declare-const {name} {SortOf(term, term.Sort.Rank)})\n");
            else
            {
                string[] arguments = [.. term.Arguments.Select((_, i) => Argument(term, i))];
                bindings.Append(
                    $"(let (({name} {(term.Op == Op.Fill ? $"((as const {SortOf(term, term.Sort.Rank)}) {arguments[0]})" : Operation(term, arguments))}))\n"
                );
                open++;
            }
            if (term.Op == Op.BitAnd)
                ranges.Append($" (<= {name} {names[term[0]]}) (<= {name} {names[term[1]]})");
        }

        ILookup<int, BigInteger> byClass = constants.Distinct().ToLookup(each => each.Class, each => each.Value);
        foreach (
            Term term in terms.Where(term =>
                term is { Op: Op.Variable or Op.Select or Op.BitAnd, Sort.IsArray: false, Range: not null }
            )
        )
        {
            if (identities?.IsIdentity(term) == true)
                ranges.Append(
                    string.Concat(
                        byClass[identities.ClassOf(term)]
                            .Where(value => !term.Range!.Contains(new(value, value)))
                            .Select(value => $" (distinct {names[term]} {Identity(value)})")
                    )
                );
            else if (term.Op != Op.Select || term.Range!.High <= uint.MaxValue || computed.Contains(term))
                ranges.Append($" (<= {Number(term.Range!.Low)} {names[term]} {Number(term.Range.High)})");
        }
        string[] named = [.. constants.Select(each => Identity(each.Value)).Distinct()];
        return $"(declare-sort Id 0){string.Concat(named.Select(each => $"(declare-const {each} Id)"))}\n{declarations}"
            + $"(assert\n{bindings}(and true {names[formula]}{ranges}{(named.Length > 1 ? $" (distinct {string.Join(" ", named)})" : "")}){new string(')', open)})\n";
    }

    /// <summary>A truth value that keeps its name in a query.</summary>
    public static Term Flag(int number) => Term.Variable("#" + FlagName(number), Sort.Bool);

    public static string FlagName(int number) => "g" + number.ToString(CultureInfo.InvariantCulture);

    static bool IsFlag(Term term) => term.Name.StartsWith("#g", StringComparison.Ordinal);

    static string Identity(BigInteger value) => "id" + value.ToString(CultureInfo.InvariantCulture);

    // The range of a wide element makes the solver do arithmetic on it, which addresses and positions seldom need.
    static HashSet<Term> Computed(List<Term> terms)
    {
        HashSet<Term> computed = [];
        foreach (Term term in Enumerable.Reverse(terms))
        {
            if (
                term.Op is Op.Wrap or Op.BitAnd or Op.Multiply
                || (term.Op == Op.AtMost && term.Arguments.Any(argument => argument.IsConstant))
                || (term.Op is Op.Ite or Op.Add or Op.Subtract && computed.Contains(term))
            )
                computed.UnionWith(term.Arguments);
        }
        return computed;
    }

    static string Operation(Term term, string[] a) =>
        term.Op switch
        {
            Op.Wrap => Wrap(a[0], term[0].Range, new(term[1].Value, term[2].Value)),
            _ => $"({Symbol(term.Op)} {string.Join(" ", a)})",
        };

    public static string Symbol(Op op) =>
        op switch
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
        string low = Number(to.Low),
            high = Number(to.High),
            size = Number(to.Size);
        if (from is null || !new Interval(to.Low - to.Size, to.High + to.Size).Contains(from))
            return $"(ite (<= {low} {value} {high}) {value} (+ (mod (- {value} {low}) {size}) {low}))";
        string raised = from.Low < to.Low ? $"(ite (< {value} {low}) (+ {value} {size}) {value})" : value;
        return from.High > to.High ? $"(ite (> {value} {high}) (- {value} {size}) {raised})" : raised;
    }

    static string Number(BigInteger value) =>
        value.Sign < 0 ? $"(- {Number(-value)})" : value.ToString(CultureInfo.InvariantCulture);
}
