using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// An atomic call, from both sides. <see cref="LayerRule"/> gives the caller only what is listed here.
/// <list type="number">
/// <item>The caller gets one step that meets the specification. So on each path one step does, with the result that the path
/// returns, and no other step changes the abstract state. That step lies within the call, so the method is linearizable.</item>
/// <item>The step comes after all that the caller did before. So it is an Interlocked operation, a lock's exit or a lower
/// atomic call; or any step if locks alone guard the abstract state, since no thread sees it before their exit. A step that
/// changes nothing may also be the entry.</item>
/// <item>The state at the entry, and the precondition, are those after all that the caller did before. Nothing orders the
/// method's first accesses after that. So a racy load that may overtake the caller is stale, a racy store must release, and an
/// access that is owned by the precondition must stay after the caller's reads.</item>
/// <item>What the caller learns is so before it acts on it. So the racy loads must acquire.</item>
/// </list>
/// The caller's later reads are not ordered after the step.
/// </summary>
sealed class AtomicRule
{
    readonly Walk walk;
    readonly Method method;
    readonly Field[] state;
    readonly Footprint footprint;
    readonly HashSet<int> ordered;
    readonly IReadOnlyList<Value> arguments;
    readonly PathState entry;

    public AtomicRule(Walk walk, Method method, IReadOnlyList<Value> arguments, bool namesLocks)
    {
        (this.arguments, entry) = (arguments, walk.Path);
        (this.walk, this.method, footprint, ordered) = (walk, method, new(method.Atomics), [walk.Events.Entry]);
        state =
        [
            .. walk.Plan.Type.Fields.Where(field =>
                field is { IsAbstract: true, IsStatic: false } && walk.IsShared(new FieldRoot(field))
            ),
        ];
        if (
            namesLocks
            || !footprint.IsAbstract(walk.Plan.Type.FullName)
            || !new Footprint(method.Requires).IsAbstract(walk.Plan.Type.FullName)
            || state.Any(field => field.Type.Parts().Any(part => part is ArrayType || part.PointsInto is not null))
        )
        {
            walk.Report(
                Rule.InvalidAnnotation,
                $"the contract of '{method.Procedure.Name}' is all that callers see, so it can use only arguments and [Ghost] members that are not private, and no arrays, nodes or locks",
                method.Atomics[0].Span
            );
        }
    }

    public void MayCommit(int step) => ordered.Add(step);

    public void CheckRound(PathState head, SourceSpan span) =>
        Prove(
            $"a round of this loop may change the abstract state and go on, so '{method.Procedure.Name}' may take effect more than once",
            span,
            And(walk.Path.Effects.Except(head.Effects).Select(effect => Implies(effect.When, Keeps(effect, state))))
        );

    public void CheckThrow() =>
        Prove($"'{method.Procedure.Name}' is atomic, so it may not throw", method.Procedure.Span, False);

    /// <summary>Whether a step that is not ordered may still be the one that takes effect.</summary>
    public bool TakesAnyStep =>
        !walk.Plan.Type.Model.IsWeak
        || state
            .SelectMany(each => walk.World.Layout[new FieldRoot(each)].Terms())
            .Intersect(walk.World.Now)
            .All(walk.World.UnderLocks.Contains);

    public static IEnumerable<Requirement> Requirements(World world, Method method, List<Event> events)
    {
        if (method.Atomics.IsEmpty)
            yield break;

        SourceSpan span = method.Atomics[0].Span;
        if (events.Exists(each => each is Access { Sharing: Sharing.Racy }))
        {
            yield return new(RequirementKind.Acquire, span, IsImplied: true);
            yield return new(RequirementKind.Release, span, IsImplied: true);
        }

        // The caller holds no lock of the layer, so its precondition cannot give it what a lock guards.
        bool requiresState = new Footprint(method.Requires).Fields.Count > 0;
        if (requiresState && world.Guards.Any(guard => !MoverRule.IsLockLike(world, guard)))
            yield return new(RequirementKind.OwnedAfterCaller, span, IsImplied: true);
    }

    public void CheckReturn(Exit exit) =>
        Prove(
            $"when '{method.Procedure.Name}' returns here, it may not have taken effect in one {(TakesAnyStep ? "step" : "Interlocked operation, exit from a lock or atomic call")} as '{method.Atomics[0].Text}'"
                + (method.Atomics.Length > 1 ? " and its other clauses say" : " says"),
            exit.Origin.Span,
            TookEffect(exit.Result)
        );

    /// <summary>Where the call may wait for ever, any effect so far must be right, for a result that is at hand.</summary>
    public void CheckPending(SourceSpan span)
    {
        if (
            And(walk.Path.Effects.Select(effect => Implies(effect.When, Keeps(effect, state))))
            is not { IsTrue: false } untouched
        )
            return;
        IEnumerable<Value?> results = method.Result is not { } type
            ? new Value?[] { null }
            : walk
                .Path.Private.Where(cell =>
                    cell.Key is LocalRoot { Local: { Kind: LocalKind.Variable } local }
                    && local.Type == type
                    && cell.Value.Leaves().All(leaf => leaf is Scalar)
                )
                .OrderBy(cell => ((LocalRoot)cell.Key).Local.Name, StringComparer.Ordinal)
                .Select(Value? (cell) => cell.Value)
                .Concat(type is BoolType ? [new Scalar(True), new Scalar(False)] : [Value.Default(type)]);
        Prove(
            $"'{method.Procedure.Name}' may wait here after it has changed the abstract state, in a way that its specification does not allow",
            span,
            Or([untouched, .. results.Select(TookEffect)])
        );
    }

    Term TookEffect(Value? result)
    {
        (PathState end, bool anyStep) = (walk.Path, TakesAnyStep);
        Term Meets(Effect effect)
        {
            walk.Path = end with { Shared = effect.After };
            Term met = And(
                method.Atomics.Select(clause =>
                    ContractRule.Postcondition(
                        walk,
                        method,
                        clause,
                        arguments,
                        entry with
                        {
                            Shared = effect.Before,
                        },
                        result
                    )
                )
            );
            walk.Path = end;

            // A call that changes the state before its first access would do so with no order.
            return And(
                met,
                Keeps(
                    effect,
                    state.Where(field =>
                        !footprint.ReadsNew(field.Name) || (!anyStep && effect.Event == walk.Events.Entry)
                    )
                )
            );
        }

        Effect[] changing = [.. end.Effects.Where(effect => !Keeps(effect, state).IsTrue)];
        return Or(
            end.Effects.Where(effect => anyStep || ordered.Contains(effect.Event))
                .Select(effect =>
                    And(
                        effect.When,
                        And(
                            changing
                                .Where(other => other != effect)
                                .Select(other => Implies(other.When, Keeps(other, state)))
                        ),
                        Meets(effect)
                    )
                )
        );
    }

    Term Keeps(Effect effect, IEnumerable<Field> fields) =>
        And(
            fields
                .Select(field => new FieldRoot(field))
                .SelectMany(root =>
                    walk.World.Content(root, effect.Before)
                        .Terms()
                        .Zip(walk.World.Content(root, effect.After).Terms(), Equal)
                )
        );

    void Prove(string fault, SourceSpan span, Term goal) =>
        walk.Prove(
            new(Rule.Atomicity, fault, span, method.Atomics[0].Span),
            $"the atomicity of '{method.Procedure.Name}'",
            goal
        );
}
