using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// The constructor makes each object of a lower layer, and no reference to it leaves its field. So only this instance's
/// calls change it, and its abstract state is a part of this instance's state. A call is one step on that state, and a
/// store that releases; <see cref="AtomicRule"/> proves both of the callee, and <see cref="OutsideCallRule"/> keeps their locks apart. The precondition is proved in any state that
/// the other threads can leave, so also in the one where the call begins.
/// </summary>
static class LayerRule
{
    /// <summary>Null if the value does not refer to a lower layer.</summary>
    public static Term? Exists(Walk walk, Value reference, Origin origin) =>
        reference is Pointer pointer && pointer.Options.Any(option => LayerAt(walk, option.Target) is not null)
            ? pointer.Select(target =>
                LayerAt(walk, target) is { } layer
                    ? target.Member(layer.Fields[0]).Within(Content(walk, target.Root)).AsTerm()
                    : throw RefusedException.Unsupported($"'{origin.Text}' may be a lower layer or another object")
            )
            : null;

    /// <summary>A field of a lower layer; null for any other object.</summary>
    public static Pointer? Member(Walk walk, Value reference, Field field, Origin origin)
    {
        if (Exists(walk, reference, origin) is null)
            return null;
        return ((Pointer)reference).Move(target =>
            target.Member(
                field.IsAbstract
                && LayerAt(walk, target)!.Fields.FirstOrDefault(part => part.Name == field.Name) is { } part
                    ? part
                    : throw RefusedException.Unsupported(
                        $"'{field.Name}' belongs to a lower layer, of which callers see only the [Atomic] methods and the abstract state"
                    )
            )
        );
    }

    /// <summary>Before a store. A reference to a layer stands for its place, so it means nothing once another is put there.</summary>
    public static void Overwrite(Walk walk, Use use)
    {
        Location place = use.Location with { Path = null };
        if (LayerAt(walk, place) is null)
            return;
        if (use.Location.Path is not null)
            throw RefusedException.Invalid(
                $"'{use.Origin.Text}' belongs to a lower layer, which only its own methods can change"
            );
        bool Reaches(Location target) =>
            target.Root == place.Root
            && LayerAt(walk, target) is not null
            && (target.Index is null || !Equal(target.Index, place.Index!).IsFalse);
        foreach (
            KeyValuePair<Root, Value> cell in walk.Path.Private.Where(cell =>
                cell.Key is LocalRoot { Local.Type: not ByRefType }
                && cell.Value.Leaves()
                    .OfType<Pointer>()
                    .Any(pointer => pointer.Options.Any(option => Reaches(option.Target)))
            )
        )
            walk.Set(cell.Key, new Untracked());
    }

    public static PathState AllInUse(PlanBuilder plan, PathState teardown) =>
        plan
            .Type.Fields.Where(field => field is { IsStatic: false, Type: StructType { IsLayer: true } })
            .Aggregate(teardown, (path, field) => path.Set(new InUseRoot(field), new Scalar(True)));

    public static Value? Call(Walk walk, LayerCall call)
    {
        (Origin origin, CheckedType type, Method contract) = (call.Origin, walk.Plan.Type, call.Contract);
        if (!walk.IsReal(origin) || !type.IsVerified || type.Lock is not null)
            throw RefusedException.Unsupported(
                $"'{origin.Text}' uses a lower layer, which only the real code of a verified type can, and no ILock"
            );
        if (!call.ProvedUnder.Covers(type.Model) || call.Threads < (type.Threads ?? int.MaxValue))
            throw RefusedException.Invalid(
                $"'{origin.Text}' is proved under a model that does not cover that of '{type.Name}', or for fewer threads"
            );
        if (!new Footprint([.. contract.Requires, .. contract.Atomics]).IsAbstract(call.Layer.Name))
            throw RefusedException.Unsupported(
                $"the contract of '{contract.Procedure.Name}' speaks of more than its arguments and its abstract state"
            );
        foreach (Operand argument in call.Arguments.Where(argument => argument.Type is not ByRefType))
            TrackedReferences.Untrack(walk.ValueOf(argument));
        foreach (DataType output in Outputs(call))
            TrackedReferences.RefuseNodes(walk, output, origin.Text);
        // A layer knows from the fields of verified types who stands on it.
        if (!type.Fields.SelectMany(field => field.Type.Parts()).Any(part => IsSameLayer(part, call.Layer)))
            throw RefusedException.Unsupported(
                $"'{origin.Text}' uses a lower layer, which a field of '{type.Name}' must hold"
            );
        OutsideCallRule.Check(walk, origin);
        BlockingRule.CallOut(walk, origin, call.Promise);
        if (call.Receiver is null)
        {
            var made = new NewLayerRoot(call.Target!);
            walk.Path = walk.Path.Set(made, Value.Default(call.Layer));
            Apply(walk, call, new(made));
            Value layer = walk.Path.Private[made];
            walk.Path = walk.Path with { Private = walk.Path.Private.Remove(made) };
            return layer;
        }
        Value receiver = walk.ValueOf(call.Receiver);
        walk.Demand(
            origin,
            Exists(walk, receiver, origin)
                ?? throw RefusedException.Unsupported(
                    $"'{origin.Text}' is a call on a lower layer that this instance's constructor did not make"
                ),
            $"'{origin.Text}' may go through a null reference"
        );
        return walk.Cases(((Pointer)receiver).Options, location => Apply(walk, call, location));
    }

    static bool IsSameLayer(DataType type, StructType layer) =>
        type is StructType { IsLayer: true } other && other.Name == layer.Name;

    static IEnumerable<DataType> Outputs(LayerCall call)
    {
        IEnumerable<DataType> written = call
            .Arguments.Select(argument => argument.Type)
            .OfType<ByRefType>()
            .Select(each => each.Target);
        return call.Contract.Result is { } result ? written.Append(result) : written;
    }

    static StructType? LayerAt(Walk walk, Location target) =>
        target.Path is null
        && (target.Root, target.Index) switch
        {
            (FieldRoot root, null) => root.Field.Type,
            (ArrayRoot array, not null) => ReferenceArrays.ElementOf(array),
            (NewLayerRoot made, _) => made.Result.Type,
            _ => null,
        }
            is StructType { IsLayer: true } layer
        && (walk.IsShared(target.Root) || walk.Path.Private.ContainsKey(target.Root))
            ? layer
            : null;

    static Value Content(Walk walk, Root root) =>
        walk.IsShared(root) ? walk.World.Content(root, walk.Path.Shared) : walk.Path.Private[root];

    static void CheckInUse(Walk walk, LayerCall call, Location location)
    {
        if (
            location.Root is FieldRoot { Field: var field }
            && walk.Path.Private.TryGetValue(new InUseRoot(field), out Value? inUse)
        )
        {
            walk.Demand(
                call.Origin,
                inUse.AsTerm(),
                $"'{call.Origin.Text}' may come after the teardown of '{field.Name}'"
            );
            walk.Set(new InUseRoot(field), new Scalar(Truth(!call.Contract.IsTeardown)));
        }
        else if (call.Contract.IsTeardown)
            throw RefusedException.Unsupported(
                $"'{call.Contract.Procedure.Name}' is a [Teardown], which only another can call, on a lower layer in a field"
            );
    }

    static Value? Apply(Walk walk, LayerCall call, Location location)
    {
        (Origin origin, Method contract, bool constructs) = (call.Origin, call.Contract, call.Receiver is null);
        var use = new Use(location, call.Layer, AccessKind.Write, Strength.Volatile, origin);
        Value[] arguments = [Pointer.To(location), .. call.Arguments.Select(walk.ValueOf)];
        if (
            call
                .Arguments.Zip(arguments.Skip(1), (operand, value) => operand.Type is ByRefType ? (Pointer)value : null)
                .OfType<Pointer>()
                .SelectMany(output => output.Options.Select(option => option.Target.Root))
                .ToList()
                is var outputs
            && (
                outputs.Any(root => root is not (LocalRoot or ArgumentRoot { IsOut: true }))
                || outputs.Distinct().Count() < outputs.Count
            )
        )
        {
            throw RefusedException.Unsupported(
                $"each out argument of '{origin.Text}' must be a local variable of its own"
            );
        }
        CheckInUse(walk, call, location);
        if (walk.IsShared(location.Root))
        {
            walk.PrepareWrite(use);
            LockOrderRule.CallLayer(walk, location, origin);
            if (call.Promise != Promise.StarvationFree)
                MoverRule.MayWait(walk, location);
            walk.Step(use);
            walk.Atomic?.CheckPending(origin.Span);
        }
        foreach (Clause clause in contract.Requires)
        {
            walk.Establish(
                new(
                    Rule.Precondition,
                    $"the precondition '{clause.Text}' of '{contract.Procedure.Name}' may not hold at this call",
                    origin.Span,
                    clause.Span
                ),
                $"the precondition on line {clause.Span.Line}",
                ContractRule.Postcondition(walk, contract, clause, arguments, walk.Path, null)
            );
        }
        (PathState before, var footprint) = (walk.Path, new Footprint(contract.Atomics));
        var old = (Composite)location.Within(Content(walk, location.Root));
        var changed = new Composite([
            .. call.Layer.Fields.Select(field =>
                field.Position == 0 ? new Scalar(True)
                : constructs || footprint.ReadsNew(field.Name) ? walk.Plan.Fresh(field.Name, field.Type)
                : old.Fields[field.Position]
            ),
        ]);
        CallRule.OverwriteRefs(walk, contract, arguments, origin);
        Value? result = contract.Result is { } type ? walk.Plan.Fresh("result", type) : null;
        Term Effect(Composite state)
        {
            if (walk.IsShared(location.Root))
                walk.Path = walk.Path with { Shared = walk.World.Write(before.Shared, location, state) };
            else
                walk.Set(location.Root, location.Replace(before.Private[location.Root], state));
            return And(
                contract.Atomics.Select(clause =>
                    ContractRule.Postcondition(walk, contract, clause, arguments, before, result)
                )
            );
        }

        changed = Defined(walk, changed, old, Effect);
        Term effect = Effect(changed);
        walk.Assume(And(effect, Collections.Facts(changed, call.Layer)));
        return result;
    }

    /// <summary>Where the contract says what a sequence becomes, that value stands for it, so the places of its elements stay known.</summary>
    static Composite Defined(Walk walk, Composite changed, Composite old, Func<Composite, Term> effect)
    {
        List<(Value Left, Value Right, Term Holds)> equalities = walk.Equalities = [];
        HashSet<Term> facts = [.. Flatten(effect(changed))],
            unknown = [.. changed.Terms().Except(old.Terms())];
        walk.Equalities = null;
        return new([
            .. changed.Fields.Select(field =>
                equalities
                    .Where(each =>
                        each.Left.Terms().SequenceEqual(field.Terms())
                        && field.Terms().All(unknown.Contains)
                        && facts.IsSupersetOf(Flatten(each.Holds))
                        && !each.Right.Terms().SelectMany(term => term.Variables()).Any(unknown.Contains)
                    )
                    .Select(each => each.Right)
                    .Append(field)
                    .First()
            ),
        ]);
    }
}
