using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A new node is private to its maker until a reference to it is stored in shared state, and nobody touches or frees
/// another thread's private node. For native memory each access proves that its cell is shared or mine. For a class it
/// is so anyway: shared state refers only to shared nodes, and a reference cannot be forged.
/// </summary>
static class HeapRule
{
    /// <param name="state">The state that the access sees, if it is not the path's own.</param>
    public static void Check(Walk walk, Use use, ImmutableArray<Term>? state = null)
    {
        if (use.Location is not { Root: HeapRoot { Heap: var heap }, Index: { } address })
            return;
        Term usable = Ledger.Of(walk, heap, state).IsUsable(address, walk.World.Thread);
        Origin origin = use.Origin;
        if (!heap.IsNative && walk.Runs(origin))
            walk.Assume(usable);
        else
            walk.Establish(
                new(
                    Rule.Safety,
                    $"'{origin.Text}' may be out of bounds, freed, or not allocated by this type",
                    origin.Span
                ),
                $"the safety of '{origin.Text}' on line {origin.Span.Line}",
                usable
            );
    }

    public static void GuessUnshared(Walk walk, Use use, int access)
    {
        if (use.Location is { Root: HeapRoot { Heap: var heap }, Index: { } address } && Grows(walk.Plan, heap))
            walk.Plan.Guess(
                Literals.Unshared(access),
                walk.Path.Given,
                Ledger.Of(walk, heap).IsPrivate(address, walk.World.Thread)
            );
    }

    /// <summary>A field is frozen if every write to it is to a private node.</summary>
    public static void GuessFrozen(Walk walk, Location written)
    {
        if (written is not { Root: HeapRoot root, Index: { } address } || !Grows(walk.Plan, root.Heap))
            return;
        Term unshared = Ledger.Of(walk, root.Heap).IsPrivate(address, walk.World.Thread);
        foreach (
            Location field in Fields(root).Where(field => written.Path is null || field.NodeField == written.NodeField)
        )
            walk.Plan.Guess(Frozen(walk.Plan, field), walk.Path.Given, unshared);
    }

    /// <summary>Marks the integers that may be addresses, so that storing one shares its block.</summary>
    public static void NoteAddresses(PlanBuilder plan, Local target, Value value)
    {
        if (target.Type.PointsInto is not null)
            return;

        foreach (Heap heap in plan.Border.HeapsOf(target))
        {
            foreach (Term word in value.Terms().Where(term => term.Range?.Size > uint.MaxValue + 1L))
                plan.Addresses[word] = heap;
        }
    }

    /// <summary>The heap that a marked integer points into. To miss one is safe: its block stays private, so no other thread may touch it.</summary>
    public static IEnumerable<Heap> HeapsOf(PlanBuilder plan, Term value) =>
        plan.Addresses.Count == 0 || value.Sort.IsBool
            ? []
            : TermGraph
                .PostOrder([value], part => !part.Sort.IsBool && part.Op is not (Op.Select or Op.Subtract))
                .Where(plan.Addresses.ContainsKey)
                .Select(part => plan.Addresses[part])
                .Distinct();

    /// <summary>Shares the nodes that a stored value refers to.</summary>
    public static void Publish(Walk walk, Value stored, DataType type, Origin origin)
    {
        foreach ((Value leaf, DataType kind) in stored.Leaves(type).Where(each => each.Value is Scalar))
        {
            foreach (
                Heap heap in (kind.PointsInto is { } named ? [named] : HeapsOf(walk.Plan, leaf.AsTerm())).Where(heap =>
                    Grows(walk.Plan, heap)
                )
            )
            {
                Ledger ledger = Ledger.Of(walk, heap);
                Term block = ledger.BlockOf(leaf.AsTerm());
                if (ledger.IsPrivate(leaf.AsTerm(), walk.World.Thread) is { IsFalse: false } mine)
                    walk.Write(
                        Ledger.StatusRoot(heap),
                        block,
                        new Scalar(Ite(mine, Ledger.Shared, Select(ledger.Status, block))),
                        origin
                    );
            }
        }
    }

    /// <summary>That the node is shared or mine, if it is an object. A load goes through its reference, so this holds in any state that the load sees.</summary>
    public static Term Reached(Walk walk, Location location, ImmutableArray<Term> state) =>
        location is { Root: HeapRoot { Heap: { IsNative: false } heap }, Index: { } address }
            ? Ledger.Of(walk, heap, state).IsUsable(address, walk.World.Thread)
            : True;

    /// <summary>That the cell is not freed between two states. To free it is a change too, though its value stays.</summary>
    public static Term StaysAllocated(
        Walk walk,
        Location location,
        ImmutableArray<Term> before,
        ImmutableArray<Term> after
    )
    {
        if (
            location is not { Root: HeapRoot { Heap: var heap }, Index: { } address }
            || !walk.Plan.Knowledge.Knows(Fact.HeapShrinks, heap)
        )
            return True;

        Term IsUsable(ImmutableArray<Term> state) => Ledger.Of(walk, heap, state).IsUsable(address, walk.World.Thread);
        return Implies(IsUsable(before), IsUsable(after));
    }

    public static Term IsAllocated(Walk walk, IsAllocated query, Origin origin)
    {
        Heap heap = Tracked(walk, query.Value.Type)
            ?? throw RefusedException.Invalid(
                "Allocated takes a pointer, or an object of a private class nested in this type"
            );
        Ledger ledger = Ledger.Of(walk.Plan, heap, root => walk.Read(root, origin));
        Term address = walk.TermOf(query.Value);
        Term allocated = walk.Formulates is null
            ? ledger.IsUsable(address, walk.World.Thread)
            : ledger.IsShared(address);
        if (query.Count is null)
            return allocated;
        Term cell = Literals.Address,
            count = walk.TermOf(query.Count),
            stride = Pointers.Stride(heap);
        return And(
            allocated,
            Equal(ledger.BlockOf(address), address),
            ledger.Blocks is null
                ? AtMost(count, Arithmetic.Number(1))
                : ForAll(
                    cell,
                    Implies(
                        AllocationRule.Covers(address, Arithmetic.Multiply(count, stride), stride, cell),
                        Equal(ledger.BlockOf(cell), address)
                    )
                )
        );
    }

    public static Heap? Tracked(Walk walk, DataType type) =>
        type.PointsInto is { } heap && IsTracked(walk.Plan, heap) ? heap : null;

    public static bool IsTracked(PlanBuilder plan, Heap heap) =>
        plan.Type.IsVerified && (heap.IsNative || heap.Owner == plan.Type.FullName);

    /// <summary>Whether cells are allocated after construction, and are private at first. A token is never private, only owned.</summary>
    public static bool Grows(PlanBuilder plan, Heap heap) =>
        heap.Tokens is null && plan.Knowledge.Knows(Fact.HeapGrows, heap);

    /// <summary>What the rule adds to the rely.</summary>
    public static IEnumerable<Term> RelyParts(PlanBuilder plan, World world, HeapRoot root)
    {
        if (
            !Grows(plan, root.Heap)
            || (Ledger.Of(plan, world, root.Heap, world.Old), Ledger.Of(plan, world, root.Heap, world.Now))
                is not
                ({ } before, { } after)
        )
            yield break;
        Term cell = Literals.Address,
            mine = before.IsPrivate(cell, world.Me),
            shared = before.IsShared(cell),
            sameBlock = Equal(before.BlockOf(cell), after.BlockOf(cell));
        Term Same(Location field) => And(Cell(field, world.Old).Zip(Cell(field, world.Now), Equal));
        IEnumerable<Term> Cell(Location field, ImmutableArray<Term> state) =>
            (field with { Index = cell }).Within(world.Content(root, state)).Terms();
        yield return ForAll(cell, Implies(mine, And(after.IsPrivate(cell, world.Me), sameBlock)));
        foreach (Location field in Fields(root))
            yield return ForAll(cell, Implies(mine, Same(field)));
        if (plan.Knowledge.Knows(Fact.HeapShrinks, root.Heap))
            yield break;
        foreach (Location field in Fields(root))
            plan.Guess(Frozen(plan, field), True, True);
        yield return ForAll(
            cell,
            Implies(
                shared,
                And(
                    after.IsShared(cell),
                    sameBlock,
                    And(Fields(root).Select(field => Implies(Literals.AsTerm(Frozen(plan, field)), Same(field))))
                )
            )
        );
        if (!root.Heap.IsNative)
            yield return ForAll(cell, Implies(before.IsUsable(cell, world.Me), after.IsUsable(cell, world.Me)));
    }

    /// <summary>That every object which the value refers to is shared, for its real parts or for its ghost parts.</summary>
    public static Term RefersToShared(
        PlanBuilder plan,
        World world,
        Value value,
        DataType type,
        bool ghost,
        bool wantGhost,
        int depth = 0
    )
    {
        Term bound = Literals.Leaf(depth);
        Term Inner(Value part, DataType kind, bool isGhost = false) =>
            RefersToShared(plan, world, part, kind, ghost || isGhost, wantGhost, depth + 1);
        return (value, type) switch
        {
            _ when !type.Parts().Any(part => part.PointsInto is { IsNative: false }) => True,
            (_, StructType { Collection: { Kind: CollectionKind.Seq, Key: var item } } whole) => Sequence
                .Of(value, whole)
                .All(bound, each => Inner(new Scalar(each), item)),
            (Composite set, StructType { Collection: { Kind: CollectionKind.Set, Key: var item } }) => ForAll(
                bound,
                Implies(Select(set.Fields[0].AsTerm(), bound), Inner(new Scalar(bound), item))
            ),
            (Composite whole, StructType structure) => And(
                structure.Fields.Select(field => Inner(whole.Fields[field.Position], field.Type, field.IsGhost))
            ),
            (_, TableType table) => ForAll(bound, Inner(value.Map(array => Select(array, bound)), table.Element)),
            (Scalar { Term: var node }, ObjectType { Heap: { } heap })
                when ghost == wantGhost && Ledger.Of(plan, world, heap, world.Now) is { } ledger => Or(
                Equal(node, Arithmetic.Zero),
                ledger.IsShared(node)
            ),
            _ => True,
        };
    }

    static IEnumerable<Location> Fields(HeapRoot root) =>
        root.Heap.Cell is StructType cell ? cell.Fields.Select(new Location(root).Member) : [new(root)];

    static string Frozen(PlanBuilder plan, Location field) =>
        Literals.Frozen(plan.Knowledge.Rank(field.Root), field.NodeField?.Position ?? 0);
}
