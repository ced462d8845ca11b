namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>
/// The order in which compiled code takes the steps of some arms. It always takes the leftmost open step of the first arm
/// that can still match. What the step finds out then settles steps in every arm. So a member is fetched once, for the first
/// arm that needs it, and not at all for an arm that an earlier test has ruled out.
/// </summary>
sealed class DecisionGraph
{
    const int MostDecisions = 5000;

    readonly Scope scope;
    readonly ImmutableArray<Arm> arms;
    readonly Dictionary<string, Decision> known = [];
    readonly Stack<Decision> unfinished = [];

    public DecisionGraph(Scope scope, ImmutableArray<Arm> arms)
    {
        this.scope = scope;
        this.arms = arms;
        Start = DecisionFor(
            arms.Select((arm, number) => new OpenArm(number, arm.Check)),
            ImmutableDictionary<Subject, ValueSet>.Empty
        );
        while (unfinished.Count > 0)
            Finish(unfinished.Pop());
    }

    public Decision Start { get; }

    /// <summary>The decisions that work on an arm. Each comes after those that lead to it.</summary>
    public IEnumerable<Decision> Of(int arm) =>
        known.Values.Where(decision => decision.Arm == arm).OrderBy(decision => decision.Step?.Number ?? int.MaxValue);

    static string KeyOf(Check check) =>
        check switch
        {
            Step step => FormattableString.Invariant($"{step.Number}"),
            Negation negation => "!" + KeyOf(negation.Inner),
            Sequence sequence => $"({string.Join(sequence.NeedsAll ? "&" : "|", sequence.Parts.Select(KeyOf))})",
            _ => "",
        };

    /// <summary>Paths with the same steps left share a decision, which knows only what holds on all of them.</summary>
    Decision DecisionFor(IEnumerable<OpenArm> candidates, ImmutableDictionary<Subject, ValueSet> values)
    {
        List<OpenArm> open = [];
        foreach (OpenArm arm in candidates.Where(arm => arm.Check != Check.Failed))
        {
            open.Add(arm);
            if (arm.Check == Check.Passed && !arms[arm.Number].IsGuarded)
                break;
        }

        string key = string.Join(
            " ",
            open.Select(arm => FormattableString.Invariant($"{arm.Number}:{KeyOf(arm.Check)}"))
        );
        if (known.TryGetValue(key, out Decision? decision))
        {
            Widen(decision, values);
            return decision;
        }
        if (known.Count == MostDecisions)
            throw new NotModelledException(
                $"RgCheck cannot check patterns that make more than {MostDecisions} decisions"
            );

        decision = new([.. open]) { Values = values };
        known[key] = decision;
        unfinished.Push(decision);
        return decision;
    }

    void Widen(Decision decision, ImmutableDictionary<Subject, ValueSet> values)
    {
        ImmutableDictionary<Subject, ValueSet> before = decision.Values;
        if (before.All(each => values.TryGetValue(each.Key, out ValueSet? more) && more.Except(each.Value).IsEmpty))
            return;

        decision.Values = before
            .Where(each => values.ContainsKey(each.Key))
            .ToImmutableDictionary(each => each.Key, each => each.Value.Union(values[each.Key]));
        if (!unfinished.Contains(decision))
            unfinished.Push(decision);
    }

    void Finish(Decision decision)
    {
        switch (decision.Step)
        {
            case null when decision.Arm is { } matched && arms[matched].IsGuarded:
                decision.IfFalse = DecisionFor(decision.Open.Skip(1), decision.Values);
                break;
            case Fetch fetch:
                decision.IfTrue = After(decision, fetch, passes: true);
                break;
            case NotNull test:
                decision.IfTrue = After(decision, test, passes: true);
                decision.IfFalse = After(decision, test, passes: false);
                break;
            case Comparison test:
                ValueSet possible = decision.Values.GetValueOrDefault(test.Subject) ?? test.Subject.AllValues(scope);
                decision.IfTrue = After(decision, test, possible.Intersect(test.Passing));
                decision.IfFalse = After(decision, test, possible.Except(test.Passing));
                break;
        }
    }

    /// <summary>After a fetch or a test for null, which settles the same step wherever else it is written.</summary>
    Decision After(Decision decision, Step taken, bool passes)
    {
        bool? OutcomeOf(Step step) =>
            step.Subject == taken.Subject && step.GetType() == taken.GetType() ? passes : null;
        return DecisionFor(decision.Open.Select(arm => arm.Given(OutcomeOf)), decision.Values);
    }

    /// <summary>After a comparison that leaves its subject these values; null if it leaves none.</summary>
    Decision? After(Decision decision, Comparison taken, ValueSet values)
    {
        if (values.IsEmpty)
            return null;
        if (taken.Subject.MayBeCount() && values.Intersect(ValueSet.Between(0, int.MaxValue)).IsEmpty)
            throw NotModelledException.For(taken.Subject.Member!, "patterns that take a count never to be negative");

        bool? OutcomeOf(Step step)
        {
            if (step is not Comparison other || other.Subject != taken.Subject)
                return null;
            if (values.Intersect(other.Passing).IsEmpty)
                return false;
            return values.Except(other.Passing).IsEmpty ? true : null;
        }
        return DecisionFor(
            decision.Open.Select(arm => arm.Given(OutcomeOf)),
            decision.Values.SetItem(taken.Subject, values)
        );
    }
}

/// <summary>An arm that can still match, with what is left of its pattern.</summary>
sealed record OpenArm(int Number, Check Check)
{
    public OpenArm Given(Func<Step, bool?> outcomeOf) => this with { Check = Check.Given(outcomeOf) };
}

/// <summary>A point that the compiled code can reach while it matches.</summary>
sealed class Decision(ImmutableArray<OpenArm> open)
{
    public ImmutableArray<OpenArm> Open => open;

    /// <summary>The arm that it works on; null if none is left.</summary>
    public int? Arm => open.IsEmpty ? null : open[0].Number;

    /// <summary>The step that it takes; null if the arm has matched.</summary>
    public Step? Step { get; } = open.IsEmpty ? null : open[0].Check.Steps().FirstOrDefault();

    /// <summary>What the comparisons on the way here have left of their subjects' values.</summary>
    public required ImmutableDictionary<Subject, ValueSet> Values { get; set; }

    /// <summary>Null if the step cannot pass.</summary>
    public Decision? IfTrue { get; set; }

    /// <summary>Null if the step cannot fail. After a match, where a <c>when</c> clause that fails leads.</summary>
    public Decision? IfFalse { get; set; }
}
