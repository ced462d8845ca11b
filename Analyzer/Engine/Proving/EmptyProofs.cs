using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Proving;

/// <summary>RG0010: a proof is <em>empty</em> if the type promises nothing, and has no condition that could have failed.</summary>
static class EmptyProofs
{
    /// <summary>The rules whose conditions say only what the type's own clauses do.</summary>
    static readonly Rule[] RulesOfClauses =
    [
        Rule.Invariant,
        Rule.Guarantee,
        Rule.IllFormedRely,
        Rule.Unstable,
        Rule.Postcondition,
    ];

    /// <summary>Null if the proof says something.</summary>
    /// <param name="program">The type in the program model. It is asked for only if the plan leaves the answer open.</param>
    public static Finding? WarningFor(ProofPlan plan, Func<CheckedType?> program)
    {
        if (PromisesOrderOrProgress(plan) || !plan.Conditions.All(IsTrivialAndOfAClause))
            return null;

        if (plan.Conditions.IsEmpty)
            return Warning(plan, "it has no condition at all");

        // A goal is also trivial where a real clause meets constant code, as 'x >= 0' does 'x = 1'.
        bool saysNothing = program() is { Guards.IsEmpty: true } type && ClausesOf(type).All(IsConstant);
        return saysNothing ? Warning(plan, "its clauses mention no variable") : null;
    }

    static Finding Warning(ProofPlan plan, string reason) =>
        new(
            Rule.NothingProved,
            $"nothing was proved about '{plan.Subject.Name}', because {reason}; state an invariant, a contract or a guard",
            plan.Subject.Span
        );

    static bool PromisesOrderOrProgress(ProofPlan plan) =>
        plan.Subject.Progress != ""
        || !plan.Requirements.IsEmpty
        || plan.Routines.Any(routine => !routine.Requirements.IsEmpty);

    static bool IsTrivialAndOfAClause(Condition condition) =>
        condition.Goal.IsTrue && RulesOfClauses.Contains(condition.Failure.Rule);

    static IEnumerable<Clause> ClausesOf(CheckedType type) =>
        [
            .. type.Invariants,
            .. type.Relies,
            .. type.Guarantees,
            .. type.Methods.Concat(type.Constructors).SelectMany(method => method.Requires.Concat(method.Ensures)),
        ];

    static bool IsConstant(Clause clause) =>
        clause.Procedure.Body.Blocks.All(block => block.End is Jump or Return { Value: Constant });
}
