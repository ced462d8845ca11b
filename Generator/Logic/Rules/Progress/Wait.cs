using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>A <c>WaitsFor</c>, as one thread sees it. Its terms are templates over the world's state.</summary>
/// <param name="Partner">The method whose callers it may wait for.</param>
sealed record Wait(Origin Origin, World World, Term Thread, Term Helper, Term? Measure, Procedure? Partner)
{
    static readonly Term Newcomer = Arithmetic.Number(-2);

    /// <summary>What the thread knows for as long as it stays in the loop.</summary>
    public Term Knows { get; set; } = True;

    /// <summary>What it knew at the loop's head.</summary>
    public Term Knew { get; init; } = True;

    /// <summary>The variables of the waiting thread's method.</summary>
    public List<Term> Variables { get; init; } = [];

    public bool IsStatic { get; init; }

    public Term WaitsForPartner => Equal(Helper, Newcomer);

    public Term IsFree => And(Not(WaitsForPartner), Or(Equal(Helper, Thread), Not(InRange(Helper, Thread.Range!))));

    public Term HasMeasure => Measure is null ? True : AtMost(Arithmetic.Zero, Measure);

    public int Line => Origin.Span.Line;

    /// <summary>The same wait, made by another thread.</summary>
    public Wait By(Term other)
    {
        Func<Term, Term> renamed = Progress.Renaming(Variables, " of the waiter");
        Term Theirs(Term term) => renamed(term).Substitute(Thread, other);
        return new(Origin, World, other, Theirs(Helper), Measure is null ? null : Theirs(Measure), Partner)
        {
            Knows = Theirs(Knows),
            Knew = Partner is null ? True : Theirs(Knew),
        };
    }

    public Term In(ImmutableArray<Term> state, Term template) => World.In(state)(template);

    /// <summary>The measure falls, or stays with the same helpful thread or none.</summary>
    public Term DoesNotRise(ImmutableArray<Term> before, ImmutableArray<Term> after) =>
        Measure is null || (In(before, Measure) == In(after, Measure) && In(before, Helper) == In(after, Helper))
            ? True
            : Implies(
                In(before, HasMeasure),
                And(
                    In(after, HasMeasure),
                    Or(
                        Less(In(after, Measure), In(before, Measure)),
                        And(
                            Equal(In(after, Measure), In(before, Measure)),
                            Or(In(after, IsFree), Equal(In(after, Helper), In(before, Helper)))
                        )
                    )
                )
            );
}
