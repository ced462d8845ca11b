using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Arithmetic;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Symbolic;

/// <summary>The members of <c>Set</c> and <c>Map</c>. A set is a table of its members, with their number.</summary>
static class Collections
{
    public static Value Evaluate(Walk walk, CollectionUse use, Origin origin)
    {
        // At run time an update gives an empty value back, and a query throws.
        bool updates =
            use.Member
            is CollectionMember.Append
                or CollectionMember.Prepend
                or CollectionMember.Tail
                or CollectionMember.Add
                or CollectionMember.Remove
                or CollectionMember.With;
        var type = (StructType)use.Operands[0].Type;
        if (walk.IsReal(origin) || (walk.Runs(origin) && !updates && type.Collection?.Kind != CollectionKind.Map))
            throw RefusedException.Invalid($"'{origin.Text}' has a meaning only in specifications and ghost code");
        if (use.Condition is not null)
            Rules.MoverRule.Look(walk, origin, null);
        ImmutableArray<Value> parts = ((Composite)walk.ValueOf(use.Operands[0])).Fields;
        Value[] arguments = [.. use.Operands.Skip(1).Select(walk.ValueOf)];
        Term bound = Term.Variable(
            FormattableString.Invariant($"x{walk.Depth}@bound"),
            type.Collection is { Kind: CollectionKind.Set, Key: IntegerType key } ? Value.SortOf(key) : Sort.Unbounded
        );
        Term Condition(params Term[] items) =>
            walk.Holds(use.Condition!, [.. items.Select(item => new Scalar(item))], walk.ModeOf(origin));
        return type.Collection?.Kind switch
        {
            CollectionKind.Seq => new Sequence(parts, type).Evaluate(walk, use.Member, arguments, bound, Condition),
            CollectionKind.Set => OfSet(walk, use.Member, parts, type, arguments, bound, Condition),
            _ => use.Member switch
            {
                CollectionMember.Item => parts[0].Map(table => Select(table, arguments[0].AsTerm())),
                CollectionMember.With => new Composite([
                    parts[0]
                        .Zip(arguments[1], (table, value) =>
                            new Scalar(Store(table.AsTerm(), arguments[0].AsTerm(), value.AsTerm()))
                        ),
                ]),
                _ when type.Parts().Any(part => part is StructType { Collection.Kind: CollectionKind.Seq }) =>
                    throw RefusedException.Unsupported("maps of sequences can be compared only key by key"),
                _ => new Scalar(And(parts[0].Terms().Zip(arguments[0].Terms(), Equal))),
            },
        };
    }

    /// <summary>What is true of every value of the type, about the collections in it.</summary>
    public static Term Facts(Value value, DataType type, int depth = 0) =>
        (value, type) switch
        {
            _ when !type.Parts().Any(part => part is StructType { Collection.Kind: not CollectionKind.Map }) => True,
            (Composite whole, StructType { Collection.Kind: CollectionKind.Seq } sequence) => new Sequence(
                whole.Fields,
                sequence
            ).Facts(Literals.Leaf(depth)),
            (
                Composite { Fields: [Scalar members, Scalar count] },
                StructType { Collection: { Kind: CollectionKind.Set } set }
            ) => And(
                InRange(count.Term, new(0, Size(set))),
                ForAll(
                    Literals.Leaf(depth),
                    Implies(Select(members.Term, Literals.Leaf(depth)), Less(Zero, count.Term))
                )
            ),
            (Composite whole, StructType structure) => And(
                structure.Fields.Select(field => Facts(whole.Fields[field.Position], field.Type, depth))
            ),
            (_, TableType table) => ForAll(
                Literals.Leaf(depth),
                Facts(value.Map(array => Select(array, Literals.Leaf(depth))), table.Element, depth + 1)
            ),
            _ => True,
        };

    /// <summary>How many different elements there are.</summary>
    public static System.Numerics.BigInteger Size(CollectionShape collection) =>
        Value.SortOf(collection.Key).Range!.Size;

    static Value OfSet(
        Walk walk,
        CollectionMember member,
        ImmutableArray<Value> parts,
        StructType type,
        Value[] arguments,
        Term bound,
        Func<Term[], Term> condition
    )
    {
        (Term members, Term count) = (parts[0].AsTerm(), parts[1].AsTerm());
        if (member is CollectionMember.Add or CollectionMember.Remove)
        {
            (Term item, bool adds) = (arguments[0].AsTerm(), member == CollectionMember.Add);
            var changed = new Composite([
                new Scalar(Store(members, item, Truth(adds))),
                new Scalar(Ite(Equal(Select(members, item), Truth(adds)), count, Add(count, Number(adds ? 1 : -1)))),
            ]);
            walk.Assume(Facts(changed, type));
            return changed;
        }
        return new Scalar(
            member switch
            {
                CollectionMember.Count => count,
                CollectionMember.IsEmpty => Equal(count, Zero),
                CollectionMember.Contains => Select(members, arguments[0].AsTerm()),
                CollectionMember.All => ForAll(bound, Implies(Select(members, bound), condition([bound]))),
                _ => And(parts.Zip(((Composite)arguments[0]).Fields, (a, b) => Equal(a.AsTerm(), b.AsTerm()))),
            }
        );
    }
}
