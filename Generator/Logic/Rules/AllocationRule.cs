using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Allocation is a step that picks any free cells, also ones that were freed before, so stale pointers and ABA are
/// not ruled out. Freeing is a step that needs the start of an allocated block, and the right to write all of it.
/// The allocator orders what came before a free before any reuse. Running out of memory is not modelled.
/// </summary>
static class AllocationRule
{
    static readonly Sort Addresses = Sort.Within(new(1, long.MaxValue / 2));

    /// <summary>Whether a whole cell lies at the address, in a block of so many bytes.</summary>
    public static Term Covers(Term block, Term bytes, Term stride, Term address) =>
        And(
            AtMost(block, address),
            AtMost(Arithmetic.Add(address, stride), Arithmetic.Add(block, bytes)),
            Equal(Arithmetic.Mod(Arithmetic.Subtract(address, block), stride), Arithmetic.Zero)
        );

    public static Value NewNode(Walk walk, Heap heap, Origin origin)
    {
        Term node = Claim(walk, heap, origin, zeroes: false);
        // Every reference that I hold is to an allocated node.
        walk.Assume(And(walk.NodesAtHand(heap, temporaries: true).Select(held => Not(Equal(held, node)))));
        walk.Write(new HeapRoot(heap), node, Value.Default(heap.Cell), origin);
        return new Scalar(node);
    }

    public static Value NewBlock(Walk walk, NewBlock request, Heap heap, Origin origin)
    {
        if (!walk.Plan.Type.IsVerified)
            return new Scalar(walk.Plan.Fresh("new", Addresses));
        (Term bytes, Term stride, Term cell) = (walk.TermOf(request.Bytes), Pointers.Stride(heap), Literals.Address);
        walk.Demand(origin, AtMost(stride, bytes), $"'{origin.Text}' may be too small for one '{heap.Name}'");
        if (!Less(bytes, Arithmetic.Add(stride, stride)).IsTrue)
            walk.Plan.Knowledge.Learn(Fact.HeapHasBlocks, heap);
        walk.Plan.Knowledge.Learn(Fact.HeapUsesAllocator, heap, request.Allocator);
        var root = new HeapRoot(heap);
        Term block = Claim(walk, heap, origin, request.IsZeroed);
        if (Ledger.Of(walk, heap).Blocks is not { } blocks)
        {
            walk.Write(
                root,
                block,
                request.IsZeroed ? Value.Default(heap.Cell) : walk.Plan.Fresh("garbage", heap.Cell),
                origin
            );
            return new Scalar(block);
        }
        Term inside = Covers(block, bytes, stride, cell),
            changed = walk.Plan.Fresh("block", blocks.Sort);
        Value before = walk.Read(root),
            after = before.Map(table => walk.Plan.Fresh(heap.Name, table.Sort));
        walk.Assume(
            And(
                AtMost(Arithmetic.Add(block, bytes), Arithmetic.Number(long.MaxValue)),
                Equal(Select(changed, block), block),
                ForAll(
                    cell,
                    Ite(
                        inside,
                        And(Equal(Select(blocks, cell), Arithmetic.Zero), Equal(Select(changed, cell), block)),
                        And(Equal(Select(changed, cell), Select(blocks, cell)), Not(Equal(Select(blocks, cell), block)))
                    )
                ),
                ForAll(
                    cell,
                    And(
                        before
                            .Terms()
                            .Zip(after.Terms(), (old, now) =>
                                Ite(
                                    Equal(Select(changed, cell), block),
                                    request.IsZeroed ? Equal(Select(now, cell), Value.Zero(now.Sort.Element())) : True,
                                    Equal(Select(now, cell), Select(old, cell))
                                )
                            )
                    )
                )
            )
        );
        walk.Replace(Ledger.BlocksRoot(heap), new Scalar(changed), origin);
        walk.Replace(root, after, origin);
        return new Scalar(block);
    }

    public static void Free(Walk walk, Free free)
    {
        Origin origin = free.Origin;
        if (!walk.IsReal(origin))
            throw RefusedException.Invalid("ghost code and specifications may not free memory");
        if (!walk.Plan.Type.IsVerified || free.Address.Type.PointsInto is not { } heap)
            return;
        Value freed = walk.ValueOf(free.Address);
        if (
            freed is Pointer
            || walk.Plan.Knowledge.About<string>(Fact.HeapUsesAllocator, heap)
                .Any(allocator => allocator != free.Allocator)
        )
        {
            walk.Demand(
                origin,
                Pointers.IsNull(freed),
                $"'{origin.Text}' may free memory that is not {free.Allocator}'s to free"
            );
            return;
        }
        Term none = Equal(freed.AsTerm(), Arithmetic.Zero);
        walk.Cases([(none, false), (Not(none), true)], present =>
        {
            if (present)
                FreeBlock(walk, heap, freed.AsTerm(), origin);
            return null;
        });
    }

    static void FreeBlock(Walk walk, Heap heap, Term block, Origin origin)
    {
        var root = new HeapRoot(heap);
        if (walk.IsShared(walk.Use(root)))
        {
            walk.Plan.Knowledge.Learn(Fact.HeapShrinks, heap);
            Step(walk, heap, origin, frees: true, id => new Access(
                id,
                AccessKind.Write,
                Strength.Volatile,
                Sharing.Private,
                heap.Name + "*",
                "",
                false,
                origin.Text,
                origin.Span,
                [],
                []
            ));
        }
        Ledger ledger = Ledger.Of(walk, heap);
        walk.Demand(
            origin,
            And(ledger.IsUsable(block, walk.World.Thread), Equal(ledger.BlockOf(block), block)),
            $"'{origin.Text}' may free memory twice, or memory that is not the start of a block of this type"
        );
        if (heap.Tokens is not null)
            TokenRule.Free(walk, heap, block, origin);
        Term any = ledger.Blocks is null ? block : walk.Plan.Fresh("cell", Sort.Unbounded),
            cell = Literals.Address;
        PathState start = walk.Path;
        walk.Path = start.Where(Equal(ledger.BlockOf(any), block));
        foreach (
            Field field in walk.IsShared(root) && heap is { Tokens: null } && heap.Cell is StructType structure
                ? structure.Fields
                : []
        )
            Ownership.Check(
                walk,
                new(new Location(root, any).Member(field), field.Type, AccessKind.Write, Strength.Plain, origin),
                start.Shared
            );
        walk.Path = start;
        walk.Write(Ledger.StatusRoot(heap), block, new Scalar(Ledger.Free), origin);
        if (ledger.Blocks is not { } blocks)
            return;
        Term changed = walk.Plan.Fresh("block", blocks.Sort);
        walk.Assume(
            ForAll(
                cell,
                Equal(
                    Select(changed, cell),
                    Ite(Equal(Select(blocks, cell), block), Arithmetic.Zero, Select(blocks, cell))
                )
            )
        );
        walk.Replace(Ledger.BlocksRoot(heap), new Scalar(changed), origin);
    }

    /// <param name="zeroes">Whether the allocator writes the cells, as ordinary stores would.</param>
    static Term Claim(Walk walk, Heap heap, Origin origin, bool zeroes)
    {
        if (!walk.IsReal(origin))
            throw RefusedException.Invalid("ghost code and specifications may not allocate nodes");
        bool shared = walk.IsShared(walk.Use(new HeapRoot(heap)));
        if (shared)
        {
            walk.Plan.Knowledge.Learn(Fact.HeapGrows, heap);
            int step = Step(walk, heap, origin, frees: false, id =>
                zeroes
                    ? new Access(
                        id,
                        AccessKind.Write,
                        Strength.Plain,
                        Sharing.Private,
                        heap.Name + "*",
                        "",
                        false,
                        origin.Text,
                        origin.Span,
                        [],
                        []
                    )
                    : new Waypoint(id)
            );
            walk.Plan.Guess(Literals.Unshared(step), True, True);
        }
        Term block = walk.Plan.Fresh("new", Addresses);
        walk.Assume(Equal(Select(Ledger.Of(walk, heap).Status, block), Ledger.Free));
        walk.Write(
            Ledger.StatusRoot(heap),
            block,
            new Scalar(shared && heap.Tokens is null ? Ledger.PrivateTo(walk.World.Thread) : Ledger.Shared),
            origin
        );
        if (heap.Tokens is not null)
            TokenRule.Allocate(walk, heap, block, origin);
        return block;
    }

    static int Step(Walk walk, Heap heap, Origin origin, bool frees, Func<int, Event> create)
    {
        int id = walk.Record(create);
        walk.LearnOfLoops(Fact.LoopSharesState);
        if (heap.Tokens is null)
            StepRule.Begin(walk, id, origin);
        else if (frees)
            MoverRule.GiveUp(walk, id, origin, isLock: false);
        else
            MoverRule.Take(walk, id, origin);
        return id;
    }
}
