using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>One round of a loop that is cut, from its head to where it goes again. It hands the loop to the rules of progress.</summary>
sealed class Round : IDisposable
{
    readonly Walk walk;
    readonly Frame frame;
    readonly Root[] written;
    readonly LoopMeasure? decreases;
    readonly int firstVariable,
        firstLoad;
    readonly string ends = "",
        passes = "";

    /// <param name="written">The private variables that a round may change.</param>
    /// <param name="firstVariable">Where those of the round start, among the variables of the plan.</param>
    public Round(Walk walk, Loop loop, SourceSpan span, PathState entry, Root[] written, int firstVariable)
    {
        (this.walk, this.written, this.firstVariable, frame, firstLoad) = (
            walk,
            written,
            firstVariable,
            walk.Frame,
            walk.Loads.Count
        );
        (Span, Start) = (span, walk.Path);
        ILookup<bool, LoopMeasure> clauses = loop
            .Clauses.OfType<LoopMeasure>()
            .ToLookup(clause => clause.Helper is null);
        if (clauses.FirstOrDefault(same => same.Count() > 1) is { } repeated)
            walk.Report(
                Rule.InvalidAnnotation,
                "a loop can have one WaitsFor and one Decreases",
                repeated.Last().Origin.Statement
            );
        decreases = clauses[true].FirstOrDefault();
        if (clauses[false].FirstOrDefault() is { } clause && walk.Proves)
            Wait = WaitRule.Begin(walk, clause, entry, walk.Plan.Variables.Skip(firstVariable));
        if (!walk.ProvesProgress)
            return;
        (ends, passes) = (Literals.Inferred(walk.Plan.NextId()), Literals.Inferred(walk.Plan.NextId()));
        Ends = Wait is null ? walk.Plan.Lemma(ends) : Truth(Wait.Measure is not null);
        Passes = Wait is null && walk.Plan.Progress.ClaimsLess ? walk.Plan.Lemma(passes) : Ends;
        walk.Rounds.Push(this);
    }

    public SourceSpan Span { get; }

    public PathState Start { get; }

    public Wait? Wait { get; }

    /// <summary>That the loop has finitely many rounds.</summary>
    public Term Ends { get; } = False;

    /// <summary>That it has, once no more calls are made.</summary>
    public Term Passes { get; } = False;

    /// <summary>Whether a thread that stays in the loop may change shared state.</summary>
    public bool Changes { get; set; }

    /// <summary>The steps since the head.</summary>
    public Effect[] Effects => [.. walk.Path.Effects.Except(Start.Effects)];

    public void GoAgain()
    {
        Term falls = False;
        if (
            decreases is { Measure: { } measure }
            && (walk.Number(measure, frame, Start), walk.Number(measure, frame, walk.Path)) is var (before, after)
        )
            falls = And(AtMost(Arithmetic.Zero, before), Less(after, before));
        if (decreases is not null && Wait is null)
            walk.Prove(
                new(
                    Rule.WaitsForEver,
                    $"a round of this loop may not lower '{decreases.Origin.Text}', or may start with it below 0",
                    decreases.Origin.Statement
                ),
                $"the measure on line {decreases.Origin.Span.Line}",
                falls
            );
        if (!walk.ProvesProgress)
            return;

        WaitRule.CheckOwnSteps(walk);
        QuietRule.GuessUnchanged(walk, this);
        if (Wait is not null)
            WaitRule.End(walk, this, Wait, falls);
        else if (decreases is null)
        {
            walk.Plan.Guess(
                ends,
                True,
                TerminationRule.Guess(walk, Start, written, FollowsARound(facts => facts, True))
            );
            if (walk.Plan.Progress.ClaimsLess)
                walk.Plan.Guess(passes, GoesOnLate(state => QuietRule.Agrees(walk, this, state), _ => True), Ends);
        }
        BlockingRule.Loop(
            walk,
            this,
            new(
                Site.Later(walk, Start, Span),
                "this loop",
                Wait is null ? Ends : False,
                Wait is null ? Passes : False,
                Wait
            )
        );
    }

    /// <summary>
    /// That the round goes again, late in a loop that never ends. Each store from before has taken effect by then, but a
    /// hoisted load sees none of them. The round before was as late, which matters if it left values in locals.
    /// </summary>
    /// <param name="isLate">What is known of each state that the round sees, beside the one at its head.</param>
    /// <param name="isNow">What is known of the present state. A round that takes no step sees only old ones.</param>
    public Term GoesOnLate(Func<ImmutableArray<Term>, Term> isLate, Func<ImmutableArray<Term>, Term> isNow)
    {
        PathState path = walk.Path;
        (int Load, Term? Fact)[] loads = [.. walk.Loads.Skip(firstLoad)];
        Dictionary<Term, Term> late = loads.ToDictionary(
            each => Literals.AsTerm(Literals.Stale(each.Load)),
            each => Literals.AsTerm(Literals.Lags(each.Load))
        );
        Dictionary<Term, Term> hoisted = loads
            .Where(each => each.Fact is not null)
            .ToDictionary(each => each.Fact!, each => Literals.AsTerm(Literals.Hoisted(each.Load)));
        var lagging = new Rewriter(term => late.TryGetValue(term, out Term? lags) ? lags : null);
        Term Late(Term facts) =>
            lagging.Rewrite(
                new Rewriter(term => hoisted.TryGetValue(term, out Term? any) ? Or(any, term) : null).Rewrite(facts)
            );

        EarlierStep[] steps = [.. path.History.Skip(Start.History.Length)];
        Term stepped = Or(steps.Select(step => step.Guard)),
            seen = lagging.Rewrite(
                And(
                    isLate(Start.Shared),
                    And(
                        Effects.Select(effect => Implies(effect.When, And(isLate(effect.Before), isLate(effect.After))))
                    ),
                    And(
                        steps
                            .Where(step => step.Read is not null)
                            .Select(step => Implies(step.Guard, isLate(step.Read!.Value)))
                    )
                )
            );
        Term premise = Implies(stepped, And(seen, FollowsARound(Late, seen)));
        if (
            steps.All(step => Flatten(step.Guard).Except([True, .. Flatten(path.Guard)]).Any())
            && Site.Later(walk, path with { Recent = [] }, Span) is var now
        )
            premise = And(premise, Late(now.Given), isNow(now.State));

        // A struct has no one fact to take away, so nothing is known if its load may be hoisted.
        Term unknown = Or(
            loads.Where(each => each.Fact is null).Select(each => Literals.AsTerm(Literals.Hoisted(each.Load)))
        );
        return And(Or(unknown, And(Late(And(path.Facts, path.Guard)), premise)), And(path.Marks));
    }

    /// <summary>That the round starts where another ended, if that tells anything of its locals.</summary>
    Term FollowsARound(Func<Term, Term> view, Term more)
    {
        PathState path = walk.Path;
        (Term Now, Term Next)[] carried =
        [
            .. written.SelectMany(root =>
                Start.Private[root].Terms().Zip(path.Private[root].Terms(), (now, next) => (now, next))
            ),
        ];
        if (!path.Guard.Variables().Intersect(carried.Select(each => each.Now)).Any())
            return True;
        Func<Term, Term> earlier = Progress.Renaming(walk.Plan.Variables.Skip(firstVariable), " a round ago");
        return And(
            earlier(And(view(And(path.Facts, path.Guard)), more)),
            And(
                carried
                    .Concat(Start.Shared.Zip(path.Shared, (now, next) => (now, next)))
                    .Select(each => Equal(each.Item1, earlier(view(each.Item2))))
            )
        );
    }

    public void Dispose()
    {
        if (walk.Rounds.Count > 0 && walk.Rounds.Peek() == this)
            walk.Rounds.Pop();
    }
}
