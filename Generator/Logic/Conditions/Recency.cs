using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Conditions;

/// <summary>
/// Lets a query leave out the quantified facts about all but the latest states. Each state's facts stand under a
/// <i>switch</i>, and a condition has a <i>mark</i> with the age of each recent switch. Both are variables that are true.
/// </summary>
public static class Recency
{
    /// <summary>How many states have a mark, on each path.</summary>
    public const int MostStates = 3;

    internal const string SwitchName = "?knows";
    const string MarkName = "?age";

    /// <summary>The switch of what construction fixed.</summary>
    internal static Term Background { get; } = Term.Variable(SwitchName, Sort.Bool);

    public static bool Is(Term term) => IsSwitch(term) || IsMark(term);

    public static bool IsSwitch(Term term) => term.Name.StartsWith(SwitchName, StringComparison.Ordinal);

    public static bool IsMark(Term term) => term.Name.StartsWith(MarkName, StringComparison.Ordinal);

    public static (Term Switch, int Age) Read(Term mark) =>
        (Term.Variable(mark.Name.Substring(MarkName.Length + 1), Sort.Bool), mark.Name[MarkName.Length] - '0');

    internal static Term Mark(Term state, int age) =>
        Term.Variable(MarkName + (char)('0' + age) + state.Name, Sort.Bool);

    /// <summary>The same facts, with all that they say of the constructor's own arrays and heaps under <see cref="Background"/>.</summary>
    internal static Term OfConstruction(Term facts) =>
        Formula.And(
            Formula
                .Flatten(facts)
                .Select(fact =>
                    fact.HasQuantifier
                    || (
                        facts.HasQuantifier
                        && fact.Variables().Any(variable => variable.Sort.IsArray && variable.Name.Contains('@'))
                    )
                        ? Formula.Implies(Background, fact)
                        : fact
                )
        );

    /// <summary>The same facts, with the quantified ones under the switch.</summary>
    internal static Term Optional(Term facts, Term state) =>
        !facts.HasQuantifier
            ? facts
            : Formula.And(
                Formula.Flatten(facts).Select(fact => fact.HasQuantifier ? Formula.Implies(state, fact) : fact)
            );
}
