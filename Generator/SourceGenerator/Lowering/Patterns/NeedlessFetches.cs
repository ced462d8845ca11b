namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>
/// In <c>{ Ready: true } or { Ready: false }</c> the value of <c>Ready</c> cannot matter. Roslyn 4.14 still reads it, and
/// Roslyn 5.9 does not. A proof must hold whichever builds the code, so such a pattern is refused.
/// </summary>
sealed class NeedlessFetches(ImmutableArray<Arm> arms)
{
    static readonly Future End = new(0, []);

    readonly Dictionary<Decision, Future> futures = [];
    readonly Dictionary<(object Action, int IfTrue, int IfFalse), int> identities = [];

    public void Refuse(DecisionGraph graph) => FutureOf(graph.Start);

    Future FutureOf(Decision? decision)
    {
        if (decision?.Arm is not { } arm)
            return End;
        if (!futures.TryGetValue(decision, out Future? future))
        {
            future = Before(decision, arm, FutureOf(decision.IfTrue), FutureOf(decision.IfFalse));
            futures[decision] = future;
        }
        return future;
    }

    Future Before(Decision decision, int arm, Future ifTrue, Future ifFalse)
    {
        Future Doing(object action, IEnumerable<Subject> subjects)
        {
            (object, int, int) key = (action, ifTrue.Identity, ifFalse.Identity);
            if (!identities.ContainsKey(key))
                identities[key] = identities.Count + 1;
            return new(identities[key], ifTrue.Used.Union(ifFalse.Used).Union(subjects));
        }

        switch (decision.Step)
        {
            case null:
                return Doing(arm, arms[arm].Variables.Select(variable => variable.Subject));
            case Fetch { Subject: var subject } when ifTrue.Used.Contains(subject):
                return Doing((nameof(Fetch), subject), [subject.Whole!]);
            case Fetch { Subject.Member: not null } fetch:
                throw NotModelledException.For(
                    fetch.Source,
                    "a member whose value cannot matter to its pattern, which some compilers do not read"
                );
            case var _ when decision.Step is Fetch || ifTrue.Identity == ifFalse.Identity:
                return ifTrue;
            case Comparison test:
                return Doing((test.Subject, test.Relation, test.Source.ConstantValue.Value), [test.Subject]);
            default:
                return Doing((nameof(NotNull), decision.Step.Subject), [decision.Step.Subject]);
        }
    }

    /// <summary>All that can happen from a decision on, without the tests that lead to the same either way.</summary>
    /// <param name="Identity">The same for two that do the same.</param>
    sealed record Future(int Identity, ImmutableHashSet<Subject> Used);
}
