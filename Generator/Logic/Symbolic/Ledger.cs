using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Symbolic;

/// <summary>
/// Which cells of a heap are allocated in one state. A block is free, shared, or still private to the thread that made
/// it. Where every block is one cell, the cell is its own block.
/// </summary>
/// <param name="Status">By the address of a block.</param>
/// <param name="Blocks">The block of each cell, or null for a free one.</param>
sealed record Ledger(Term Status, Term? Blocks)
{
    public static Term Free => Arithmetic.Zero;

    public static Term Shared { get; } = Arithmetic.Number(1);

    public static Term PrivateTo(Term thread) => Arithmetic.Add(thread, Arithmetic.Number(2));

    public static BookRoot StatusRoot(Heap heap) => new(Book.Status, heap.Name + " status", DataType.Word, heap);

    public static BookRoot BlocksRoot(Heap heap) => new(Book.Blocks, heap.Name + " block", DataType.Word, heap);

    public static Ledger Of(PlanBuilder plan, Heap heap, Func<BookRoot, Value> content) =>
        new(
            content(StatusRoot(heap)).AsTerm(),
            plan.Knowledge.Knows(Fact.HeapHasBlocks, heap) ? content(BlocksRoot(heap)).AsTerm() : null
        );

    public static Ledger Of(Walk walk, Heap heap, ImmutableArray<Term>? shared = null) =>
        Of(walk.Plan, heap, root => walk.Read(root, shared));

    /// <summary>Null in a pass whose world does not have the whole ledger yet.</summary>
    public static Ledger? Of(PlanBuilder plan, World world, Heap heap, ImmutableArray<Term> state) =>
        world.Layout.ContainsKey(StatusRoot(heap))
        && world.Layout.ContainsKey(BlocksRoot(heap)) == plan.Knowledge.Knows(Fact.HeapHasBlocks, heap)
            ? Of(plan, heap, root => world.Content(root, state))
            : null;

    public Term BlockOf(Term address) => Blocks is null ? address : Select(Blocks, address);

    public Term Has(Term address, Term status) =>
        And(
            Not(Equal(address, Arithmetic.Zero)),
            Not(Equal(BlockOf(address), Arithmetic.Zero)),
            Equal(Select(Status, BlockOf(address)), status)
        );

    public Term IsShared(Term address) => Has(address, Shared);

    public Term IsPrivate(Term address, Term thread) => Has(address, PrivateTo(thread));

    public Term IsUsable(Term address, Term thread) => Or(IsShared(address), IsPrivate(address, thread));
}
