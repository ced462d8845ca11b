using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>
/// Emits a decision graph, one arm at a time. Each decision has a Boolean that says whether it is reached, so a fetch is
/// emitted once for each place where it is written, however many paths lead there.
/// </summary>
sealed class Match
{
    static readonly Constant Always = Emitter.Truth(true);
    static readonly Constant Never = Emitter.Truth(false);

    readonly Emitter emitter;
    readonly ImmutableArray<Arm> arms;
    readonly DecisionGraph graph;
    readonly Dictionary<Decision, Operand> reached = [];
    readonly Dictionary<Subject, Local> fetched = [];

    /// <param name="value">The input's. The match takes it for its own, so a getter may change it.</param>
    public Match(Emitter emitter, ImmutableArray<Arm> arms, Subject input, Local value)
    {
        this.emitter = emitter;
        this.arms = arms;
        graph = new(emitter.Scope, arms);
        if (input.HasMembers)
            new NeedlessFetches(arms).Refuse(graph);
        reached[graph.Start] = Always;
        fetched[input] = value;
    }

    /// <summary>Whether an arm's pattern matches. It must be asked just when every arm before it has failed.</summary>
    public Operand Try(int arm, IOperation pattern)
    {
        Operand matches = Never;
        foreach (IGrouping<int?, Decision> sameStep in graph.Of(arm).GroupBy(decision => decision.Step?.Number))
        {
            Decision[] decisions = [.. sameStep.Where(reached.ContainsKey)];
            if (decisions.Length == 0)
                continue;

            Operand isReached = decisions.Select(decision => reached[decision]).Aggregate((a, b) => Or(pattern, a, b));
            if (decisions[0].Step is { } step)
                Take(step, decisions, isReached);
            else
                matches = Accept(pattern, arms[arm], decisions, isReached);
        }
        return matches;
    }

    Operand Accept(IOperation pattern, Arm arm, Decision[] decisions, Operand matches)
    {
        foreach ((IOperation source, ILocalSymbol local, Subject subject) in arm.Variables)
        {
            var store = new Store(
                emitter.At(source),
                new LocalPlace(emitter.Variable(local)),
                fetched[subject],
                Strength.Plain
            );
            If(source, matches, () => emitter.Emit(store));
        }

        // The next arm is tried after a match only if the 'when' clause has failed.
        foreach (Decision decision in decisions)
            Reach(pattern, decision.IfFalse, reached[decision]);
        return matches;
    }

    void Take(Step step, Decision[] decisions, Operand isReached)
    {
        IOperation source = step.Source;
        if (step is Fetch)
            Fetch(step, isReached);

        Operand? passes = null;
        foreach (Decision decision in decisions)
        {
            if (decision.IfTrue is null || decision.IfFalse is null)
            {
                Reach(source, decision.IfTrue ?? decision.IfFalse, reached[decision]);
                continue;
            }
            passes ??= Test(step, isReached);
            Reach(source, decision.IfTrue, And(source, reached[decision], passes));
            Reach(source, decision.IfFalse, And(source, reached[decision], emitter.Not(source, passes)));
        }
    }

    void Fetch(Step step, Operand isReached)
    {
        Subject subject = step.Subject;
        if (!fetched.TryGetValue(subject, out Local? kept))
        {
            kept = emitter.Temporary(step.Source, emitter.Scope.TypeOf(subject.Type));
            fetched[subject] = kept;

            // The prover cannot follow an array that is left from an earlier round of a loop.
            if (isReached != Always && kept.Type.Parts().Any(part => part is ArrayType))
                emitter.Emit(new Assign(emitter.At(step.Source), kept, new Copy(new DefaultValue(kept.Type))));
        }
        If(step.Source, isReached, () => emitter.Emit(new Assign(emitter.At(step.Source), kept, new Copy(Read(step)))));
    }

    Operand Read(Step fetch)
    {
        Local whole = fetched[fetch.Subject.Whole!];
        if (fetch.Subject.Member is null)
        {
            return whole.Type is StructType
                ? emitter.Member(fetch.Source, whole, fetch.Subject.Position)
                : throw NotModelledException.For(fetch.Source, "this pattern");
        }

        emitter.PatternInput = whole;
        try
        {
            return emitter.Value(fetch.Source);
        }
        finally
        {
            emitter.PatternInput = null;
        }
    }

    /// <summary>False where the step is not reached, as its subject may not have been fetched there.</summary>
    Operand Test(Step step, Operand isReached)
    {
        if (isReached == Always)
            return Test(step);

        Local passes = emitter.Compute(step.Source, DataType.Bool, new Copy(Never));
        If(step.Source, isReached, () =>
            emitter.Emit(new Assign(emitter.At(step.Source), passes, new Copy(Test(step))))
        );
        return passes;
    }

    Operand Test(Step step)
    {
        IOperation source = step.Source;
        Local value = fetched[step.Subject];
        if (step is not Comparison comparison)
            return emitter.Not(source, emitter.IsNull(source, value, step.Subject.Type));
        return emitter.Apply(source, comparison.Relation, value, emitter.Value(source), DataType.Bool, false);
    }

    void Reach(IOperation source, Decision? decision, Operand condition)
    {
        if (decision?.Arm is null)
            return;
        reached[decision] = reached.TryGetValue(decision, out Operand? otherwise)
            ? Or(source, otherwise, condition)
            : condition;
    }

    void If(IOperation source, Operand condition, Action body)
    {
        if (condition == Always)
            body();
        else
            emitter.When(source, condition, body);
    }

    Operand And(IOperation source, Operand a, Operand b) => a == Always ? b : emitter.Test(source, Operator.And, a, b);

    Local Or(IOperation source, Operand a, Operand b) => emitter.Test(source, Operator.Or, a, b);
}
