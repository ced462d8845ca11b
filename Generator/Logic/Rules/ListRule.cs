using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Symbolic.Tokens;
using static RgCheck.Logic.Terms.Arithmetic;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// The books hold disjoint, cyclic lists. The three list statements are the only code that changes them, and each
/// turns such lists into such lists, and touches one. So their shape is an axiom, and needs no induction in any proof.
/// What is proved after each step is that the real links equal those in the books.
/// </summary>
static class ListRule
{
    static readonly Term One = Number(1);

    public static IEnumerable<(Rule Rule, string Fault, Term Holds)> Invariants(Tokens tokens)
    {
        if (tokens.Heap.Tokens is not { Next: { } next, Previous: var previous })
            yield break;
        Term node = Literals.Address;
        yield return (
            Rule.Invariant,
            $"the '{next}' and '{previous}' of a '{tokens.Heap.Name}' may not be as StartList, Link and Unlink have said",
            ForAll(
                node,
                Implies(
                    tokens.IsListed(node),
                    And(
                        Equal(tokens.Link(next, node), tokens.Get(Next, node)),
                        Equal(tokens.Link(previous ?? "", node), tokens.Get(Previous, node))
                    )
                )
            )
        );
        yield return (
            Rule.Token,
            $"a '{tokens.Heap.Name}' in a list may be in a field too",
            ForAll(
                node,
                Equal(
                    Equal(tokens.Get(Keeper, node), InList),
                    And(tokens.IsListed(node), Not(Equal(tokens.Get(Head, node), node)))
                )
            )
        );
    }

    public static Term Axioms(Tokens tokens)
    {
        if (!tokens.HasLists)
            return True;
        (Term node, Term index) = (Literals.Address, Literals.Leaf());
        (Term head, Term next, Term previous) = (
            tokens.Get(Head, node),
            tokens.Get(Next, node),
            tokens.Get(Previous, node)
        );
        Term ring = ForAll(
            node,
            Implies(
                tokens.IsListed(node),
                And(
                    Not(Equal(next, Zero)),
                    Not(Equal(previous, Zero)),
                    Not(Equal(tokens.Get(Keeper, node), Zero)),
                    Equal(tokens.Get(Head, head), head),
                    Equal(tokens.Get(Head, next), head),
                    Equal(tokens.Get(Head, previous), head),
                    Equal(tokens.Get(Previous, next), node),
                    Equal(tokens.Get(Next, previous), node),
                    Implies(
                        Not(Equal(node, head)),
                        And(Not(Equal(next, node)), Not(Equal(tokens.Get(Next, head), head)))
                    )
                )
            )
        );
        if (!tokens.HasOrder)
            return ring;
        (Term items, Term low, Term high, Term position) = (
            tokens.Get(Items, head),
            tokens.Get(Low, head),
            tokens.Get(High, head),
            tokens.Get(Position, node)
        );
        Term At(Term place) => Ite(And(AtMost(low, place), Less(place, high)), Select(items, place), head);
        Term item = Select(tokens.Get(Items, node), index);
        return And(
            ring,
            ForAll(
                node,
                Implies(
                    tokens.IsListed(node),
                    Ite(
                        Equal(node, head),
                        And(
                            AtMost(low, high),
                            Equal(Equal(low, high), Equal(next, node)),
                            Equal(next, At(low)),
                            Equal(previous, At(Subtract(high, One)))
                        ),
                        And(
                            Equal(At(position), node),
                            Equal(Equal(previous, head), Equal(position, low)),
                            Equal(Equal(next, head), Equal(Add(position, One), high)),
                            Equal(next, At(Add(position, One))),
                            Equal(previous, At(Subtract(position, One)))
                        )
                    )
                )
            ),
            ForAll(
                node,
                ForAll(
                    index,
                    Implies(
                        And(
                            tokens.IsListed(node),
                            Equal(node, head),
                            AtMost(tokens.Get(Low, node), index),
                            Less(index, tokens.Get(High, node))
                        ),
                        And(
                            Equal(tokens.Get(Head, item), node),
                            Not(Equal(item, node)),
                            Equal(tokens.Get(Position, item), index)
                        )
                    )
                )
            )
        );
    }

    public static void Operate(Walk walk, ListOperation operation)
    {
        Origin origin = operation.Origin;
        if (walk.Frame.Mode != Mode.Real || !walk.Plan.Type.IsVerified)
            throw RefusedException.Invalid(
                $"{operation.Action} belongs among the statements of a [Verified] type, or of its helpers"
            );
        Tokens tokens = Of(walk, TokenRule.HeapOf(walk, operation.Node, needsLists: true));
        Term node = walk.TermOf(operation.Node),
            head = tokens.Get(Head, node);
        void Require(string fault, Term goal) =>
            walk.Establish(
                new(Rule.Token, fault, origin.Span),
                $"the {operation.Action} on line {origin.Span.Line}",
                goal
            );
        void Set(string book, Term at, Term value) => walk.Write(tokens.Book(book), at, new Scalar(value), origin);
        void Join(Term first, Term second)
        {
            Set(Next, first, second);
            Set(Previous, second, first);
        }
        TokenRule.RequireOwned(walk, tokens, node, origin, $"'{origin.Text}'");
        if (operation.Action == ListAction.Unlink)
        {
            Require(
                $"'{origin.Text}' may be in no list, or be the head of its own",
                And(tokens.IsListed(node), Not(Equal(head, node)))
            );
            (Term next, Term previous) = (tokens.Get(Next, node), tokens.Get(Previous, node));
            if (tokens.HasOrder)
                Reorder(
                    walk,
                    tokens,
                    head,
                    tokens.Get(Position, node),
                    null,
                    Equal(previous, head),
                    Equal(next, head),
                    origin
                );
            Join(previous, next);
            Set(Head, node, Zero);
            TokenRule.Move(
                walk,
                tokens,
                node,
                InHand,
                walk.World.Thread,
                origin,
                Equal(tokens.Get(Keeper, node), InList)
            );
            return;
        }
        Require($"'{origin.Text}' may be in a list already, and would then be in two", Not(tokens.IsListed(node)));
        if (operation.After is null)
        {
            Join(node, node);
            Set(Head, node, node);
            if (tokens.HasOrder)
                Set(High, node, tokens.Get(Low, node));
            return;
        }
        Term after = walk.TermOf(operation.After),
            following = tokens.Get(Next, after);
        head = tokens.Get(Head, after);
        TokenRule.RequireOwned(walk, tokens, after, origin, $"the list that '{origin.Text}' joins");
        Require($"the node that '{origin.Text}' is put after may be in no list", tokens.IsListed(after));
        if (tokens.HasOrder)
            Reorder(
                walk,
                tokens,
                head,
                Add(tokens.Get(Position, after), One),
                node,
                Equal(after, head),
                Equal(following, head),
                origin
            );
        Join(after, node);
        Join(node, following);
        Set(Head, node, head);
        TokenRule.Move(walk, tokens, node, InList, Zero, origin);
    }

    /// <summary>Adds a member at the position, or takes that one out. At either end, the others keep their positions.</summary>
    static void Reorder(
        Walk walk,
        Tokens tokens,
        Term head,
        Term position,
        Term? added,
        Term isFirst,
        Term isLast,
        Origin origin
    )
    {
        (Term items, Term positions, Term low, Term high) = (
            tokens.Get(Items, head),
            tokens.Table(Position),
            tokens.Get(Low, head),
            tokens.Get(High, head)
        );
        (Term node, Term index, Term by) = (Literals.Address, Literals.Leaf(), Number(added is null ? -1 : 1));
        (Term atStart, Term between) = (
            And(isFirst, added is null ? True : Not(isLast)),
            And(Not(isFirst), Not(isLast))
        );
        (Term shifted, Term moved) = (walk.Plan.Fresh("block", items.Sort), walk.Plan.Fresh("block", positions.Sort));
        walk.Assume(
            Implies(
                between,
                And(
                    ForAll(
                        index,
                        Equal(
                            Select(shifted, index),
                            Select(items, Ite(Less(index, position), index, Subtract(index, by)))
                        )
                    ),
                    ForAll(
                        node,
                        Equal(
                            Select(moved, node),
                            Ite(
                                And(Equal(tokens.Get(Head, node), head), AtMost(position, Select(positions, node))),
                                Add(Select(positions, node), by),
                                Select(positions, node)
                            )
                        )
                    )
                )
            )
        );
        (items, positions, position) = (
            Ite(between, shifted, items),
            Ite(between, moved, positions),
            Ite(atStart, Subtract(low, One), Ite(isLast, high, position))
        );
        walk.Write(tokens.Book(Items), head, new Scalar(added is null ? items : Store(items, position, added)), origin);
        walk.Replace(
            tokens.Book(Position),
            new Scalar(added is null ? positions : Store(positions, added, position)),
            origin
        );
        walk.Write(tokens.Book(Low), head, new Scalar(Ite(atStart, Subtract(low, by), low)), origin);
        walk.Write(tokens.Book(High), head, new Scalar(Ite(atStart, high, Add(high, by))), origin);
    }
}
