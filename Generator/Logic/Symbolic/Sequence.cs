using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Arithmetic;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Symbolic;

/// <summary>
/// A <c>Seq</c>: the stretch of a table from <c>low</c> up to <c>high</c>. With it go the place of each element's first
/// occurrence and whether any repeats, so that membership and distinctness need no quantifier. Both are
/// <see cref="Untracked"/> after a specification takes the tail, because a specification can leave nothing open.
/// </summary>
sealed class Sequence(ImmutableArray<Value> parts, StructType type)
{
    readonly Term items = parts[0].AsTerm(),
        low = parts[2].AsTerm(),
        high = parts[3].AsTerm();

    public Term IsEmpty => AtMost(high, low);

    public Term IsDistinct => Not(Tracked(4));

    Term Count => Subtract(high, low);

    bool IsTracked => parts[1] is Scalar;

    public static Sequence Of(Value value, StructType type) => new(((Composite)value).Fields, type);

    public Term StartsWith(Term item) => And(Not(IsEmpty), Equal(Select(items, low), item));

    public Term Contains(Term item) =>
        And(Within(Select(Tracked(1), item)), Equal(Select(items, Select(Tracked(1), item)), item));

    public Term IndexOf(Term item) => Ite(Contains(item), Subtract(Select(Tracked(1), item), low), Number(-1));

    public Term All(Term position, Func<Term, Term> holds) =>
        ForAll(position, Implies(Within(position), holds(Select(items, position))));

    /// <summary>Includes the pigeonhole principle: distinct elements number no more than the values of their type.</summary>
    public Term Facts(Term position)
    {
        Term first = Select(Tracked(1), Select(items, position));
        return And(
            AtMost(low, high),
            Or(IsDistinct, Less(Number(1), Count)),
            Implies(IsDistinct, AtMost(Count, Number(Collections.Size(type.Collection!)))),
            All(position, item =>
                Ite(
                    IsDistinct,
                    Equal(first, position),
                    And(AtMost(low, first), AtMost(first, position), Equal(Select(items, first), item))
                )
            )
        );
    }

    public Value Evaluate(
        Walk walk,
        CollectionMember member,
        Value[] arguments,
        Term position,
        Func<Term[], Term> condition
    ) =>
        member switch
        {
            CollectionMember.Tail => Tail(walk),
            CollectionMember.Append => Insert(walk, arguments[0].AsTerm(), atEnd: true),
            CollectionMember.Prepend => Insert(walk, arguments[0].AsTerm(), atEnd: false),
            _ => new Scalar(
                member switch
                {
                    CollectionMember.Count => Count,
                    CollectionMember.IsEmpty => IsEmpty,
                    CollectionMember.IsDistinct => IsDistinct,
                    CollectionMember.Head => Select(items, low),
                    CollectionMember.Last => Select(items, Subtract(high, Number(1))),
                    CollectionMember.Item => Select(items, Add(low, arguments[0].AsTerm())),
                    CollectionMember.Contains => IsTracked
                        ? Contains(arguments[0].AsTerm())
                        : Not(All(position, item => Not(Equal(item, arguments[0].AsTerm())))),
                    CollectionMember.IndexOf => IndexOf(arguments[0].AsTerm()),
                    CollectionMember.StartsWith => StartsWith(arguments[0].AsTerm()),
                    CollectionMember.All => All(position, item => condition([item])),
                    CollectionMember.Pairs => ForAll(
                        position,
                        Implies(
                            And(Less(low, position), Less(position, high)),
                            condition([Select(items, Subtract(position, Number(1))), Select(items, position)])
                        )
                    ),
                    _ => walk.NoteEquality(new Composite(parts), arguments[0], Same(Of(arguments[0], type), position)),
                }
            ),
        };

    Term Tracked(int part) =>
        (parts[part] as Scalar)?.Term
        ?? throw RefusedException.Unsupported("a specification cannot ask for IndexOf or IsDistinct of a Tail");

    Term Within(Term position) => And(AtMost(low, position), Less(position, high));

    Term Same(Sequence other, Term position) =>
        And(
            Equal(Count, other.Count),
            All(position, item => Equal(item, Select(other.items, Add(Subtract(position, low), other.low))))
        );

    Composite Insert(Walk walk, Term item, bool atEnd)
    {
        Term place = atEnd ? high : Subtract(low, Number(1));
        ImmutableArray<Value> changed = parts
            .SetItem(0, new Scalar(Store(items, place, item)))
            .SetItem(atEnd ? 3 : 2, new Scalar(atEnd ? Add(high, Number(1)) : place));
        if (!IsTracked)
            return new(changed);
        Term first = atEnd ? Ite(Contains(item), Select(Tracked(1), item), place) : place;
        changed = changed
            .SetItem(1, new Scalar(Store(Tracked(1), item, first)))
            .SetItem(4, new Scalar(Or(Tracked(4), Contains(item))));
        walk.Assume(new Sequence(changed, type).Facts(Conditions.Literals.Leaf()));
        return new(changed);
    }

    Composite Tail(Walk walk)
    {
        ImmutableArray<Value> changed = parts.SetItem(2, new Scalar(Ite(IsEmpty, low, Add(low, Number(1)))));
        if ((walk.Depth > 0 && walk.Equalities is null) || !IsTracked)
            return new(changed.SetItem(1, new Untracked()).SetItem(4, new Untracked()));
        Term places = Ite(
            IsDistinct,
            Tracked(1),
            Store(Tracked(1), Select(items, low), walk.Plan.Fresh("place", Tracked(1).Sort.Element()))
        );
        changed = changed
            .SetItem(1, new Scalar(places))
            .SetItem(4, new Scalar(And(Tracked(4), walk.Plan.Fresh("repeats", Sort.Bool))));
        walk.Assume(Or(IsDistinct, new Sequence(changed, type).Facts(Conditions.Literals.Leaf())));
        return new(changed);
    }
}
