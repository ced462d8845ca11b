using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Arithmetic;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Symbolic;

/// <summary>
/// Where each token of a heap is in one state. Its <i>keeper</i> is nothing, a thread's hands, a list, or a field, and its
/// <i>slot</i> is then the thread or the index. A node in a list has its head, and the neighbours that it should have.
/// </summary>
/// <param name="content">The value of a root in the state.</param>
sealed class Tokens(PlanBuilder plan, Heap heap, Func<Root, Value> content)
{
    public const string Keeper = "keeper",
        Slot = "slot",
        Head = "head",
        Next = "next",
        Previous = "previous",
        Position = "position",
        Low = "low",
        High = "high",
        Items = "items";

    public static Term InHand { get; } = Number(1);

    public static Term InList { get; } = Number(2);

    public Heap Heap => heap;

    public bool HasLists => heap.Tokens!.Next is not null;

    /// <summary>Whether a specification asks for the members in order.</summary>
    public bool HasOrder => plan.Knowledge.Knows(Fact.ListsAreSequences, heap);

    public IEnumerable<BookRoot> Books =>
        new[] { Keeper, Slot }
            .Concat(HasLists ? [Head, Next, Previous] : [])
            .Concat(HasOrder ? [Position, Low, High, Items] : [])
            .Select(Book);

    /// <summary>The fields of the verified type that keep tokens of this heap.</summary>
    public IEnumerable<Field> Places =>
        plan.Type.Fields.Where(each =>
            !each.IsGhost && ((each.Type as ArrayType)?.Element ?? each.Type).PointsInto == heap
        );

    public Ledger Ledger => Ledger.Of(plan, heap, book => content(book));

    public static Term KeeperOf(PlanBuilder plan, Field place) => Number(3 + plan.Type.Fields.IndexOf(place));

    public static Tokens Of(Walk walk, Heap heap) => new(walk.Plan, heap, root => root is ImplicitRoot book
                ? walk.Read(book)
            : walk.IsShared(root) ? walk.World.Content(root, walk.Path.Shared)
            : walk.Path.Private[root]);

    /// <summary>Null in a pass whose world does not have all the books yet.</summary>
    public static Tokens? Of(PlanBuilder plan, World world, Heap heap, ImmutableArray<Term> state) =>
        new Tokens(plan, heap, root => world.Content(root, state)) is var tokens
        && tokens.Books.Append<Root>(new HeapRoot(heap)).All(world.Layout.ContainsKey)
        && Ledger.Of(plan, world, heap, state) is not null
            ? tokens
            : null;

    public static IEnumerable<Heap> Heaps(PlanBuilder plan) =>
        plan
            .Knowledge.About<HeapRoot>(Fact.RootIsUsed, plan.Knowledge)
            .Select(root => root.Heap)
            .Where(heap => heap.Tokens is not null);

    public BookRoot Book(string name) =>
        new(
            Symbolic.Book.Tokens,
            $"{heap.Name} {name}",
            name switch
            {
                Keeper or Slot => DataType.Index,
                Position or Low or High => CollectionShape.Position,
                Items => new TableType(DataType.Word),
                _ => DataType.Word,
            },
            heap
        );

    public Term Table(string book) => content(Book(book)).AsTerm();

    public Term Get(string book, Term node) => Select(Table(book), node);

    /// <summary>What a real field of the node holds.</summary>
    public Term Link(string name, Term node) =>
        ((StructType)heap.Cell).Fields.FirstOrDefault(field =>
            field.Name == name && !field.IsGhost && field.Type.PointsInto == heap
        )
            is { } link
            ? new Location(new HeapRoot(heap), node).Member(link).Within(content(new HeapRoot(heap))).AsTerm()
            : throw RefusedException.Invalid(
                $"'{heap.Name}' has no field '{name}' that points to another '{heap.Name}'"
            );

    public Term IsAt(Term node, Term keeper, Term slot) =>
        And(Equal(Get(Keeper, node), keeper), Equal(Get(Slot, node), slot));

    public Term IsListed(Term node) => HasLists ? Not(Equal(Get(Head, node), Zero)) : False;

    /// <summary>That each element of the place, or the place itself, is null or a token that is kept there.</summary>
    public Term Keeps(Field place, Term index)
    {
        Term Kept(Term node, Term slot) => Or(Equal(node, Zero), IsAt(node, KeeperOf(plan, place), slot));
        Value value = content(new FieldRoot(place));
        return place.Type is not ArrayType
            ? Kept(value.AsTerm(), Zero)
            : And(
                value
                    .AsPointer()
                    .Options.Where(option => option.Target.Root is ArrayRoot)
                    .Select(option =>
                        Implies(
                            option.When,
                            ForAll(
                                index,
                                Implies(
                                    And(AtMost(Zero, index), Less(index, ((ArrayRoot)option.Target.Root).Length)),
                                    Kept(Select(content(option.Target.Root).AsTerm(), index), index)
                                )
                            )
                        )
                    )
            );
    }
}
