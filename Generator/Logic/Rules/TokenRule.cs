using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Arithmetic;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A token has one keeper. A thread owns it if that is its hands, a field whose guard it meets, or a list whose head it
/// owns. Only the owner touches or moves it, and it moves only between places of that owner. The guards are exclusive
/// and stable, so owning a token is too. After each step every field and list must be the keeper of what it holds, so
/// no token is in two of them.
/// </summary>
static class TokenRule
{
    /// <summary>The guards of the nodes' fields.</summary>
    public static IEnumerable<GuardTemplate> Guards(PlanBuilder plan, World world, Heap heap)
    {
        if (Tokens.Of(plan, world, heap, world.Now) is not { } tokens || heap.Cell is not StructType cell)
            return [];
        void Refuse(string message, SourceSpan? span) =>
            plan.Findings.Add(new(Rule.InvalidAnnotation, message, span ?? heap.Tokens!.Span));
        foreach (
            Field place in tokens.Places.Where(place =>
                !world.Guards.Any(guard => guard.Guard.Field == place && MoverRule.IsLockLike(world, guard))
            )
        )
            Refuse($"'{place.Name}' keeps tokens, so it must be [GuardedBy] a lock, a CPU or one thread", place.Span);
        if (tokens.Ledger.Blocks is not null || plan.Type.Guards.Any(guard => guard.Heap == heap))
            Refuse(
                $"each '{heap.Name}' is a token, so it must be allocated by itself, and its fields take no guards",
                null
            );
        Term owned = Owns(plan, world, tokens, Literals.Address, world.Me, world.Now);
        var clause = new Clause(
            new("token", heap.Tokens!.Span, _ => new([], [])),
            heap.Tokens.Span,
            "the node is in its hands, or in a field or a list that it owns",
            false
        );
        return cell.Fields.Select(field => new GuardTemplate(
            new(field, clause, true, false, heap),
            owned,
            owned,
            tokens.Ledger.IsShared(Literals.Address)
        ));
    }

    /// <summary>What each step must keep, with what to say if it may not.</summary>
    public static IEnumerable<(Rule Rule, string Fault, Term Holds)> Invariants(Tokens tokens) =>
        tokens
            .Places.Select(place =>
                (
                    Rule.Token,
                    $"a '{tokens.Heap.Name}' in '{place.Name}' may be freed, or in another field or a list too",
                    tokens.Keeps(place, Literals.Element)
                )
            )
            .Concat(ListRule.Invariants(tokens));

    /// <summary>What holds by the way that the rules change the books.</summary>
    public static Term Axioms(Tokens tokens) =>
        And(
            ForAll(
                Literals.Address,
                Or(Equal(tokens.Get(Tokens.Keeper, Literals.Address), Zero), tokens.Ledger.IsShared(Literals.Address))
            ),
            ListRule.Axioms(tokens)
        );

    public static IEnumerable<Term> RelyParts(PlanBuilder plan, World world, Heap heap)
    {
        if (
            (Tokens.Of(plan, world, heap, world.Old), Tokens.Of(plan, world, heap, world.Now))
            is not
            ({ } before, { } after)
        )
            yield break;
        yield return ForAll(
            Literals.Address,
            Equal(
                before.IsAt(Literals.Address, Tokens.InHand, world.Me),
                after.IsAt(Literals.Address, Tokens.InHand, world.Me)
            )
        );
        foreach (
            Term part in Unchanged(world, heap, before, after, world.Old, world.Now, node =>
                OwnsKeeper(plan, world, before, node, world.Me, world.Old)
            )
        )
            yield return part;
    }

    /// <summary>That the chosen nodes, and the lists that they head, are the same in two states.</summary>
    public static IEnumerable<Term> Unchanged(
        World world,
        Heap heap,
        Tokens before,
        Tokens after,
        ImmutableArray<Term> first,
        ImmutableArray<Term> second,
        Func<Term, Term> chosen
    )
    {
        Term node = Literals.Address,
            owned = Or(
                chosen(node),
                before.HasLists ? And(before.IsListed(node), chosen(before.Get(Tokens.Head, node))) : False
            );
        Term Same(IEnumerable<string> books) =>
            And(books.Select(book => Equal(before.Get(book, node), after.Get(book, node))));
        yield return ForAll(node, Implies(owned, And(after.Ledger.IsShared(node), Same([Tokens.Keeper, Tokens.Slot]))));
        foreach (Field field in ((StructType)heap.Cell).Fields)
        {
            IEnumerable<Term> In(ImmutableArray<Term> state) =>
                new Location(new HeapRoot(heap), node)
                    .Member(field)
                    .Within(world.Content(new HeapRoot(heap), state))
                    .Terms();
            yield return ForAll(node, Implies(owned, And(In(first).Zip(In(second), Equal))));
        }

        if (!before.HasLists)
            yield break;
        yield return ForAll(
            node,
            Implies(
                owned,
                Same(
                    before.HasOrder
                        ?
                        [
                            Tokens.Head,
                            Tokens.Next,
                            Tokens.Previous,
                            Tokens.Position,
                            Tokens.Low,
                            Tokens.High,
                            Tokens.Items,
                        ]
                        : [Tokens.Head, Tokens.Next, Tokens.Previous]
                )
            )
        );
        yield return ForAll(
            node,
            Implies(And(after.IsListed(node), chosen(after.Get(Tokens.Head, node))), Same([Tokens.Head]))
        );
    }

    public static void Allocate(Walk walk, Heap heap, Term node, Origin origin)
    {
        Tokens tokens = Tokens.Of(walk, UseBooks(walk, heap));
        walk.Assume(And(Equal(tokens.Get(Tokens.Keeper, node), Zero), Not(tokens.IsListed(node))));
        Move(walk, tokens, node, Tokens.InHand, walk.World.Thread, origin);
    }

    public static void Free(Walk walk, Heap heap, Term node, Origin origin)
    {
        Tokens tokens = Tokens.Of(walk, heap);
        walk.Establish(
            new(
                Rule.Token,
                $"'{origin.Text}' may free a '{heap.Name}' that is still in a list or a field, or in other hands",
                origin.Span
            ),
            $"the free on line {origin.Span.Line}",
            And(
                walk.Constructs ? True : tokens.IsAt(node, Tokens.InHand, walk.World.Thread),
                tokens.HasLists ? Implies(tokens.IsListed(node), Equal(tokens.Get(Tokens.Next, node), node)) : True
            )
        );
        Move(walk, tokens, node, Zero, Zero, origin);
        if (tokens.HasLists)
            walk.Write(tokens.Book(Tokens.Head), node, new Scalar(Zero), origin);
    }

    /// <summary>Before a store. If the location is a place, its token comes into my hands, and the stored one goes there.</summary>
    public static void Store(Walk walk, Use use, Value value)
    {
        if (
            use.Type.PointsInto is not { Tokens: not null } heap
            || use.Location.Path is not null
            || !walk.IsReal(use.Origin)
            || PlaceOf(walk, use.Location.Root) is not { } place
            || !HeapRule.IsTracked(walk.Plan, heap)
        )
            return;
        walk.Use(new HeapRoot(heap));
        Tokens tokens = Tokens.Of(walk, heap);
        (Term keeper, Term slot, Term stored) = (
            Tokens.KeeperOf(walk.Plan, place),
            Wrap(use.Location.Index ?? Zero, DataType.Index.Range),
            value.AsTerm()
        );
        Term old = use
            .Location.Within(
                walk.IsShared(use.Location.Root)
                    ? walk.World.Content(use.Location.Root, walk.Path.Shared)
                    : walk.Path.Private[use.Location.Root]
            )
            .AsTerm();
        RequireOwned(walk, tokens, stored, use.Origin, $"what is stored in '{use.Origin.Text}'", orNull: true);
        Move(
            walk,
            tokens,
            old,
            Tokens.InHand,
            walk.World.Thread,
            use.Origin,
            And(Not(Equal(old, Zero)), tokens.IsAt(old, keeper, slot))
        );
        Move(walk, tokens, stored, keeper, slot, use.Origin, Not(Equal(stored, Zero)));
    }

    public static void RequireOwned(
        Walk walk,
        Tokens tokens,
        Term node,
        Origin origin,
        string what,
        bool orNull = false
    ) =>
        walk.Establish(
            new(Rule.Token, $"this thread may not own {what}, so the token would be in two places", origin.Span),
            $"the move on line {origin.Span.Line}",
            Or(
                orNull ? Equal(node, Zero) : False,
                walk.Constructs
                    ? Not(Equal(tokens.Get(Tokens.Keeper, node), Zero))
                    : Owns(walk.Plan, walk.World, tokens, node, walk.World.Thread, walk.Path.Shared)
            )
        );

    public static void Move(
        Walk walk,
        Tokens tokens,
        Term node,
        Term keeper,
        Term slot,
        Origin origin,
        Term? when = null
    )
    {
        foreach (
            (string book, Term value) in when is { IsFalse: true }
                ? []
                : new[] { (Tokens.Keeper, keeper), (Tokens.Slot, slot) }
        )
            walk.Write(tokens.Book(book), node, new Scalar(Ite(when ?? True, value, tokens.Get(book, node))), origin);
    }

    /// <summary>Proves the invariants where no step does: at a loop's head in a constructor or a teardown, and at a constructor's end.</summary>
    public static void CheckAlone(Walk walk, SourceSpan span)
    {
        foreach ((Rule rule, string fault, Term holds) in Alone(walk).SelectMany(Invariants))
            walk.Prove(new(rule, fault, span), "the tokens", holds);
    }

    public static void AssumeAlone(Walk walk) =>
        walk.Assume(
            And(Alone(walk).SelectMany(tokens => Invariants(tokens).Select(each => each.Holds).Append(Axioms(tokens))))
        );

    public static Value Query(Walk walk, TokenQuery query, Origin origin)
    {
        Heap heap = HeapOf(walk, query.Node, needsLists: query.Question != TokenQuestion.Owns);
        if (query.Question == TokenQuestion.Members)
            walk.Plan.Knowledge.Learn(Fact.ListsAreSequences, heap);
        var tokens = new Tokens(walk.Plan, heap, root => walk.Read((ImplicitRoot)root, origin));
        Term node = walk.TermOf(query.Node);
        if (query.Question == TokenQuestion.Owns)
            walk.AskedTokens.Add((heap, node));
        if (query.Question == TokenQuestion.Owns && (walk.Formulates is not null || walk.IsInGhostCode))
            walk.Plan.Knowledge.Learn(Fact.ClauseAsksOwner, walk.Plan.Knowledge);
        return query.Question switch
        {
            TokenQuestion.Owns => new Scalar(
                And(
                    tokens.IsAt(node, Tokens.InHand, walk.World.Thread),
                    Not(walk.SetAside?.Invoke(heap, node) ?? False)
                )
            ),
            TokenQuestion.ListOf => new Scalar(tokens.Get(Tokens.Head, node)),
            _ => new Composite([
                .. new[]
                {
                    tokens.Get(Tokens.Items, node),
                    tokens.Table(Tokens.Position),
                    tokens.Get(Tokens.Low, node),
                    tokens.Get(Tokens.High, node),
                    False,
                }.Select(part => new Scalar(part)),
            ]),
        };
    }

    public static Heap HeapOf(Walk walk, Operand node, bool needsLists) =>
        HeapRule.Tracked(walk, node.Type) is { Tokens: { } shape } heap && (!needsLists || shape.Next is not null)
            ? UseBooks(walk, heap)
            : throw RefusedException.Invalid(
                needsLists
                    ? "this takes a node of a [Token] type that names its links"
                    : "this takes a node of a [Token] type"
            );

    static Heap UseBooks(Walk walk, Heap heap)
    {
        foreach (
            ImplicitRoot root in Tokens
                .Of(walk, heap)
                .Books.Prepend<ImplicitRoot>(Ledger.StatusRoot(heap))
                .Prepend(new HeapRoot(heap))
        )
            walk.Use(root);
        return heap;
    }

    static IEnumerable<Tokens> Alone(Walk walk) =>
        Tokens
            .Heaps(walk.Plan)
            .Where(heap => !walk.IsStatic && walk.Path.Private.ContainsKey(new HeapRoot(heap)))
            .Select(heap => Tokens.Of(walk, heap));

    static Field? PlaceOf(Walk walk, Root root) =>
        (
            (root as FieldRoot)?.Field
            ?? (root as ArrayRoot)?.Owner
            ?? walk.Plan.Type.Fields.FirstOrDefault(field =>
                field.Type is ArrayType
                && walk.Path.Private.GetValueOrDefault(new FieldRoot(field)) is Pointer array
                && array.Options.Any(option => option.Target.Root == root)
            )
        )
            is { IsGhost: false } place
            ? place
            : null;

    static Term Owns(
        PlanBuilder plan,
        World world,
        Tokens tokens,
        Term node,
        Term thread,
        ImmutableArray<Term> state
    ) =>
        Or(
            OwnsKeeper(plan, world, tokens, node, thread, state),
            tokens.HasLists
                ? And(
                    tokens.IsListed(node),
                    OwnsKeeper(plan, world, tokens, tokens.Get(Tokens.Head, node), thread, state)
                )
                : False
        );

    static Term OwnsKeeper(
        PlanBuilder plan,
        World world,
        Tokens tokens,
        Term node,
        Term thread,
        ImmutableArray<Term> state
    ) =>
        Or(
            tokens
                .Places.Select(place =>
                    And(
                        Equal(tokens.Get(Tokens.Keeper, node), Tokens.KeeperOf(plan, place)),
                        world.Guards.Where(guard => guard.Guard.Field == place).ToList() is [_, ..] guards
                            ? And(
                                guards.Select(guard =>
                                    world
                                        .Between(state, state, thread)(guard.Term)
                                        .Substitute(Literals.Element, tokens.Get(Tokens.Slot, node))
                                )
                            )
                            : False
                    )
                )
                .Append(tokens.IsAt(node, Tokens.InHand, thread))
        );
}
