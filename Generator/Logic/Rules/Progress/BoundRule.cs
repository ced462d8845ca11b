using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A bound number, as in the MCS paper: a count that each shared access lowers, and that is not negative at a loop's head
/// or when the lock is given up. A method with a bound has all its calls inlined, so that every access is counted.
/// </summary>
static class BoundRule
{
    public static bool IsInMethod(Walk walk) => Statements(walk).Any();

    public static void Start(Walk walk) =>
        walk.Path = Statements(walk)
            .Aggregate(walk.Path, (path, bound) =>
                path.Set(new BoundRoot(bound, true), new Scalar(Arithmetic.Zero))
                    .Set(new BoundRoot(bound, false), new Scalar(Arithmetic.Zero))
            );

    public static void Declare(Walk walk, Bound bound)
    {
        walk.Plan.Knowledge.Learn(Fact.MethodHasBound, walk.Procedure, bound);
        Term gate = walk.TermOf(bound.Gate);
        walk.Establish(
            new(
                Rule.WaitsForEver,
                "a Bound belongs once in a critical section of the lock that it names",
                bound.Origin.Span
            ),
            Claim(bound),
            And(LockRule.Holds(walk, bound.Kind, gate), Not(IsInForce(walk, bound)))
        );
        walk.Set(new BoundRoot(bound, true), new Scalar(gate));
        walk.Set(new BoundRoot(bound, false), walk.ValueOf(bound.Accesses));
    }

    public static void Count(Walk walk)
    {
        walk.Path = walk.Path with { Accesses = walk.Path.Accesses + 1 };
        foreach (Bound bound in Statements(walk))
            walk.Set(
                new BoundRoot(bound, false),
                new Scalar(Arithmetic.Subtract(Get(walk.Path, bound, false), Arithmetic.Number(1)))
            );
    }

    public static void Check(Walk walk, SourceSpan span)
    {
        foreach (Bound bound in Statements(walk))
        {
            walk.Establish(
                new(
                    Rule.WaitsForEver,
                    $"by here, the critical section may have made more accesses than its bound '{bound.Origin.Text}' (line {bound.Origin.Span.Line})",
                    span,
                    bound.Origin.Span
                ),
                Claim(bound),
                Implies(IsInForce(walk, bound), AtMost(Arithmetic.Zero, Get(walk.Path, bound, false)))
            );
        }
    }

    public static void GiveUp(Walk walk, Origin origin)
    {
        Check(walk, origin.Statement);
        foreach ((Bound bound, Term gate) in Statements(walk).Select(bound => (bound, Get(walk.Path, bound, true))))
            walk.Set(
                new BoundRoot(bound, true),
                new Scalar(Ite(LockRule.Holds(walk, bound.Kind, gate), gate, Arithmetic.Zero))
            );
    }

    public static void End(Walk walk)
    {
        foreach (Bound bound in Statements(walk))
            walk.Prove(
                new(
                    Rule.WaitsForEver,
                    $"'{walk.Procedure.Name}' may end before this critical section does, so its bound cannot be checked",
                    bound.Origin.Span
                ),
                Claim(bound),
                Not(IsInForce(walk, bound))
            );
    }

    public static void NoteRound(Walk walk, Loop loop, PathState entry)
    {
        if (IsInMethod(walk))
            walk.Plan.Knowledge.Learn(Fact.LoopMakesAccesses, loop, walk.Path.Accesses - entry.Accesses);
    }

    /// <summary>For each counter: that the loop has spent no more than its longest round for each step of that counter.</summary>
    public static IEnumerable<Func<PathState, Term>> Guesses(Walk walk, Loop loop, PathState entry, Root[] written) =>
        from bound in Statements(walk)
        from counter in written
            .OfType<LocalRoot>()
            .Where(root => root.Local is { Kind: LocalKind.Variable, Type: IntegerType })
        from direction in new[] { 1, -1 }
        let most = Arithmetic.Number(
            direction
                * walk.Plan.Knowledge.About<object>(Fact.LoopMakesAccesses, loop).Cast<int>().DefaultIfEmpty().Max()
        )
        select (Func<PathState, Term>)(
            path =>
                AtMost(
                    Arithmetic.Subtract(Get(entry, bound, false), Get(path, bound, false)),
                    Arithmetic.Multiply(
                        Arithmetic.Subtract(path.Private[counter].AsTerm(), entry.Private[counter].AsTerm()),
                        most
                    )
                )
        );

    static IEnumerable<Bound> Statements(Walk walk) =>
        walk.Plan.Knowledge.About<Bound>(Fact.MethodHasBound, walk.Procedure);

    static Term Get(PathState path, Bound bound, bool isGate) =>
        path.Private.GetValueOrDefault(new BoundRoot(bound, isGate))?.AsTerm() ?? Arithmetic.Zero;

    static Term IsInForce(Walk walk, Bound bound) => Not(Equal(Get(walk.Path, bound, true), Arithmetic.Zero));

    static string Claim(Bound bound) => $"the bound on line {bound.Origin.Span.Line}";
}
