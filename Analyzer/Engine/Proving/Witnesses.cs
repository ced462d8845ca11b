using System.Globalization;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>Words a state in which a condition fails, from the solver's model. It shows what the goal mentions first.</summary>
static class Witnesses
{
    const int MostNames = 8;

    static readonly string[] Hidden =
    [
        "any",
        "this",
        "new",
        "turn",
        "unassigned",
        "element",
        "place",
        "repeats",
        "cell",
        "throws",
        "length",
        "region",
        "loaded",
        "constructor",
        "creator",
        "written",
        "torn",
        "block",
        "array",
    ];
    static readonly string[] HiddenParts = [".low", ".high", ".items", ".places", ".repeats", ".members", ".count"];

    /// <summary>Null if there is nothing to show.</summary>
    public static string? Describe(Attempt attempt, Condition condition)
    {
        Term[] terms =
        [
            .. Shown(condition.Goal)
                .Concat(
                    Shown(condition.Given)
                        .Where(term => term.Op == Op.Variable)
                        .OrderByDescending(Version)
                        .GroupBy(NameOf, (_, all) => all.First())
                )
                .Distinct(),
        ];
        terms = [.. terms.GroupBy(NameOf).Take(MostNames).SelectMany(same => same.OrderBy(Version))];
        Term[] asked = [.. terms.Concat(terms.Where(term => term.Op == Op.Select).Select(term => term[1])).Distinct()];
        if (asked.Length == 0 || attempt.Values(condition, asked) is not { } values)
            return null;
        string ValueOf(Term term) => values[Array.IndexOf(asked, term)];
        return string.Join(
            ", ",
            terms.GroupBy(
                term => term.Op == Op.Select ? $"{NameOf(term)}[{ValueOf(term[1])}]" : NameOf(term),
                (name, versions) => $"{name} = {string.Join(" and then ", versions.Select(ValueOf).Distinct())}"
            )
        );
    }

    static IEnumerable<Term> Shown(Term formula) =>
        TermGraph
            .PostOrder([formula], part => part.Op != Op.ForAll)
            .Where(term =>
                term
                    is { Op: Op.Variable, Sort.IsArray: false }
                        or { Op: Op.Select, Sort.IsArray: false, Arguments: [{ Op: Op.Variable }, _] }
                && NameOf(term) is [not '?', ..] name
                && !name.Contains(' ')
                && !Hidden.Contains(name)
                && !HiddenParts.Any(part => name.EndsWith(part, StringComparison.Ordinal))
            );

    static string Label(Term term) => (term.Op == Op.Select ? term[0] : term).Name;

    static string NameOf(Term term) => Label(term).Split('@')[0].Replace(".values", "").Replace("[]", "");

    static int Version(Term term) =>
        int.TryParse(Label(term).Split('@')[^1], NumberStyles.None, CultureInfo.InvariantCulture, out int version)
            ? version
            : 0;
}
