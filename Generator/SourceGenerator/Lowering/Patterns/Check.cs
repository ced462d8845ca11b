using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>What is left to find out before a pattern is known to match, or not to.</summary>
abstract record Check
{
    public static Settled Passed { get; } = new(true);

    public static Settled Failed { get; } = new(false);

    /// <summary>Its steps, from left to right.</summary>
    public IEnumerable<Step> Steps() =>
        this switch
        {
            Step step => [step],
            Negation negation => negation.Inner.Steps(),
            Sequence sequence => sequence.Parts.SelectMany(part => part.Steps()),
            _ => [],
        };

    public static Check All(params IEnumerable<Check> parts) => Join(parts, needsAll: true);

    public static Check Any(params IEnumerable<Check> parts) => Join(parts, needsAll: false);

    public Check Negated() =>
        this switch
        {
            Settled settled => settled.Passes ? Failed : Passed,
            Negation negation => negation.Inner,
            _ => new Negation(this),
        };

    /// <summary>What is left once some steps are settled. A part that can no longer matter goes, with its fetches.</summary>
    /// <param name="outcomeOf">Null for a step that is still open.</param>
    public Check Given(Func<Step, bool?> outcomeOf) =>
        this switch
        {
            Step step when outcomeOf(step) is { } passes => passes ? Passed : Failed,
            Negation negation => negation.Inner.Given(outcomeOf).Negated(),
            Sequence sequence => Join(sequence.Parts.Select(part => part.Given(outcomeOf)), sequence.NeedsAll),
            _ => this,
        };

    static Check Join(IEnumerable<Check> parts, bool needsAll)
    {
        List<Check> open = [];
        foreach (Check part in parts)
        {
            if (part is Settled settled && settled.Passes != needsAll)
                return settled;
            if (part is Sequence inner && inner.NeedsAll == needsAll)
                open.AddRange(inner.Parts);
            else if (part is not Settled)
                open.Add(part);
        }

        return open switch
        {
            [] => needsAll ? Passed : Failed,
            [var only] => only,
            _ => new Sequence([.. open], needsAll),
        };
    }
}

sealed record Settled(bool Passes) : Check;

sealed record Negation(Check Inner) : Check;

sealed record Sequence(ImmutableArray<Check> Parts, bool NeedsAll) : Check;

/// <summary>One thing that the compiled code does.</summary>
/// <param name="Number">Steps are numbered in the order in which they are written.</param>
abstract record Step(int Number, IOperation Source, Subject Subject) : Check;

/// <summary>Reads the subject from its whole, or calls its getter. It always passes.</summary>
sealed record Fetch(int Number, IOperation Source, Subject Subject) : Step(Number, Source, Subject);

sealed record NotNull(int Number, IOperation Source, Subject Subject) : Step(Number, Source, Subject);

/// <summary>Compares the subject with a constant, which is the source.</summary>
/// <param name="Passing">The values for which it passes.</param>
sealed record Comparison(int Number, IOperation Source, Subject Subject, BinaryOperatorKind Relation, ValueSet Passing)
    : Step(Number, Source, Subject);

/// <summary>The pattern of one arm or one <c>case</c>, or of an <c>is</c>.</summary>
/// <param name="Variables">Those that it declares. They are set once the whole pattern has matched.</param>
/// <param name="IsGuarded">Whether a <c>when</c> clause may still reject the arm.</param>
sealed record Arm(Check Check, ImmutableArray<PatternVariable> Variables, bool IsGuarded);

sealed record PatternVariable(IOperation Source, ILocalSymbol Local, Subject Subject);
