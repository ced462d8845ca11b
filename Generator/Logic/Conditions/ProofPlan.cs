using RgCheck.Logic.Memory;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Conditions;

/// <summary>
/// All that must be decided about one type: what the generator writes and the analyzer discharges. Formulas mention
/// <see cref="Literals"/>, so that one plan serves sequential consistency, the weak model, and any added barriers.
/// </summary>
/// <param name="Findings">What is known without a solver.</param>
/// <param name="Threads">The thread ids worth trying in a quantifier.</param>
/// <param name="Transitivity">For each part of the rely, that the parts whose <see cref="Literals.Chosen"/> is set make it transitive.</param>
/// <param name="Requirements">The type's own; those of a method are with its routine.</param>
public sealed record ProofPlan(
    Subject Subject,
    ImmutableArray<Finding> Findings,
    ImmutableArray<Condition> Conditions,
    ImmutableArray<Cover> Covers,
    ImmutableArray<Lemma> Lemmas,
    ImmutableArray<Term> Threads,
    ImmutableArray<Lemma> Transitivity,
    ImmutableArray<Past> Pasts,
    ImmutableArray<Routine> Routines,
    ImmutableArray<Requirement> Requirements
)
{
    public static ProofPlan Refused(Subject subject, IEnumerable<Finding> findings) =>
        new(subject, [.. findings], [], [], [], [], [], [], [], []);
}

/// <param name="Progress">What it promises of progress, in words.</param>
public sealed record Subject(
    string Name,
    SourceSpan Span,
    MemoryRules Model,
    bool IsVerified,
    int? Threads,
    bool HasOneWayBarriers,
    string Progress = ""
);

/// <param name="Clause">The annotation that the message is about.</param>
public sealed record Finding(Rule Rule, string Message, SourceSpan Span, SourceSpan? Clause = null)
{
    /// <summary>The message of an RG0003 that the compiler's own error makes redundant.</summary>
    public const string DoesNotCompile =
        "this code cannot be checked, because it does not compile without the output of other source generators";
}

/// <summary>The goal must follow from what is given.</summary>
/// <param name="Claim">What is at stake, to end the sentence "…, which breaks".</param>
/// <param name="Section">The method that it belongs to; empty for the type itself.</param>
public sealed record Condition(Finding Failure, string Claim, string Section, Term Given, Term Goal);

/// <summary>If <paramref name="Before"/> can hold, so must <paramref name="After"/>; otherwise the proof is vacuous.</summary>
public sealed record Cover(Finding Failure, Term Before, Term After);

/// <summary>A guess. Its literal stays true only while every lemma with that literal is proved.</summary>
public sealed record Lemma(string Literal, string Section, Term Given, Term Goal);

/// <summary>A stretch of time that ends or begins at the state which a stale load reads.</summary>
/// <param name="Load">The event of the load.</param>
/// <param name="Other">The earlier event, if the kind has one.</param>
public sealed record Past(PastKind Kind, int Load, int Other);

public enum PastKind
{
    /// <summary>From the state that the load reads, to now.</summary>
    UntilNow,

    /// <summary>From the state before the earlier step, to the state that the load reads.</summary>
    SinceStep,

    /// <summary>From the state that the earlier load read, to the state that this one reads.</summary>
    SinceLoad,
}
