using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Only the type's own methods can reach its state: no field that can change is visible, and no ref, array, node or
/// address leaves.
/// Every write is then a step that has been checked, and foreign memory never aliases the verified state.
/// </summary>
static class EscapeRule
{
    public static void CheckField(PlanBuilder plan, Field field, Value content, Value initial)
    {
        if (!field.IsPrivate || !field.IsReadOnly)
            OutsideCallRule.NoteEscape(plan, initial);
        if (
            !field.IsPrivate
            && !field.IsGhost
            && (
                !field.IsReadOnly
                || content.Leaves().Any(leaf => leaf is Pointer)
                || IsInHeap(plan, content, field.Type)
            )
        )
            plan.Findings.Add(
                new(
                    Rule.Unsupported,
                    $"unverified code can change '{field.Name}', which would void the proof; make it private",
                    field.Span ?? plan.Type.Span
                )
            );
    }

    /// <summary>The value as it may be stored where references are not tracked.</summary>
    public static Value Release(Walk walk, Value value) => value.Zip(value, (leaf, _) =>
        {
            if (leaf is Pointer pointer && pointer.Options.Any(option => option.Target.Root is not ForeignRoot))
                throw RefusedException.Unsupported(
                    "an array that RgCheck tracks, or the address of a variable, is stored where other code could reach it"
                );
            if (walk.Constructs && leaf.AsTerm().Variables().Contains(walk.Plan.This))
                throw RefusedException.Unsupported("'this' escapes from the constructor, before the invariants hold");
            KeepLayerIn(walk, leaf);
            OutsideCallRule.NoteEscape(walk.Plan, leaf);
            return new Scalar(leaf.AsTerm());
        });

    /// <summary>The value as unverified code may have it.</summary>
    public static Value Leak(Walk walk, Value value, DataType type) =>
        IsInHeap(walk.Plan, value, type)
            ? throw RefusedException.Unsupported(
                "a node, or the address of native memory, is handed to code that the proof does not cover"
            )
            : Release(walk, value);

    public static void CheckForeignLoad(Walk walk, Use use)
    {
        if (
            use.Kind != AccessKind.Write
            && use.Type.Parts()
                .Any(part => part.PointsInto is { IsNative: false } heap && HeapRule.IsTracked(walk.Plan, heap))
        )
            throw RefusedException.Unsupported(
                $"'{use.Origin.Text}' may hold a node of another instance, and a proof covers only the nodes of 'this'"
            );
    }

    /// <summary>The heaps whose addresses an integer is known to be made from.</summary>
    public static IEnumerable<Heap> HeapsOf(PlanBuilder plan, Term value) =>
        plan.Addresses.Count == 0 || value.Sort.IsBool
            ? []
            : TermGraph
                .PostOrder([value], part => !part.Sort.IsBool && part.Op is not (Op.Select or Op.Subtract))
                .Where(plan.Addresses.ContainsKey)
                .Select(part => plan.Addresses[part])
                .Distinct();

    /// <summary>An integer or a <c>void*</c> that is ever given an address is taken to hold one.</summary>
    public static void NoteStore(Walk walk, Use use, Value value) =>
        NoteAddresses(walk.Plan, FieldOf(use.Location), value, use.Type);

    public static Value NoteLoad(Walk walk, Use use, Value value)
    {
        MarkAddresses(walk.Plan, FieldOf(use.Location), value);
        return value;
    }

    /// <param name="source">The variable or the method that the value comes from.</param>
    public static void MarkAddresses(PlanBuilder plan, object source, Value value)
    {
        foreach (Heap heap in plan.Knowledge.About<Heap>(Fact.FieldHoldsAddress, source))
        {
            foreach (Term word in value.Terms().Where(term => term.Range?.Size > uint.MaxValue + 1L))
                plan.Addresses[word] = heap;
        }
    }

    public static void CheckResult(Walk walk, Method method, Exit exit)
    {
        if (exit.Result is not { } result || method.Result is not { } type)
            return;
        NoteAddresses(walk.Plan, method.Procedure, result, type);
        KeepLayerIn(walk, result);
        OutsideCallRule.NoteEscape(walk.Plan, result);
        if (
            (method.IsEntry && IsInHeap(walk.Plan, result, type))
            || result.Leaves(type).Any(leaf => leaf is { Value: Pointer, Type: PointerType })
            || result
                .Leaves()
                .OfType<Pointer>()
                .SelectMany(pointer => pointer.Options)
                .Any(option => option.Target.Root is SelfRoot || walk.World.Layout.ContainsKey(option.Target.Root))
        )
        {
            walk.Report(
                Rule.Unsupported,
                "this hands out a reference to the verified state, through which unverified code could void the proof",
                exit.Origin.Span
            );
        }
    }

    // A caller's proof takes its field for the only way to a lower layer.
    static void KeepLayerIn(Walk walk, Value value)
    {
        if (
            walk.Atomic is not null
            && value
                .Terms()
                .Any(term =>
                    !term.Sort.IsBool && TermGraph.PostOrder([term], part => !part.Sort.IsBool).Contains(walk.Plan.This)
                )
        )
            walk.Report(
                Rule.Unsupported,
                $"'{walk.Procedure.Name}' is atomic, so it may not hand out or store 'this'",
                walk.Procedure.Span
            );
    }

    static object FieldOf(Location location) =>
        location.Root is HeapRoot && location.Path is { } path ? path.Field : location.Root.Key;

    static void NoteAddresses(PlanBuilder plan, object holder, Value value, DataType type)
    {
        foreach (
            Heap heap in value
                .Leaves(type)
                .Where(leaf => leaf is { Value: Scalar, Type.PointsInto: null })
                .SelectMany(leaf => HeapsOf(plan, leaf.Value.AsTerm()))
        )
            plan.Knowledge.Learn(Fact.FieldHoldsAddress, holder, heap);
    }

    static bool IsInHeap(PlanBuilder plan, Value value, DataType type) =>
        plan.Type.IsVerified
        && value
            .Leaves(type)
            .Any(leaf =>
                leaf.Value is not Scalar { Term.IsConstant: true }
                && (
                    leaf.Type.Parts()
                        .Any(part =>
                            part.PointsInto is { } heap
                            && (
                                heap.IsNative
                                    ? plan.Knowledge.Knows(Fact.RootIsUsed, plan.Knowledge, new HeapRoot(heap))
                                    : HeapRule.IsTracked(plan, heap)
                            )
                        )
                    || (leaf.Value is Scalar scalar && HeapsOf(plan, scalar.Term).Any())
                    || (
                        leaf.Value is Pointer array
                        && array.Options.Any(option =>
                            plan.Knowledge.About<Heap>(Fact.FieldHoldsAddress, option.Target.Root.Key).Any()
                        )
                    )
                )
            );
}
