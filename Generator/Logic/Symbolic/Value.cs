using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>What a variable holds, in terms of the unknowns of the proof.</summary>
abstract record Value
{
    static readonly Sort Identities = Sort.Within(new(0, long.MaxValue));

    /// <summary>References and opaque values are numbers: 0 is null or <c>default</c>, and tracked arrays are negative.</summary>
    public static Sort NotNull { get; } = Sort.Within(new(1, long.MaxValue));

    public static Sort SortOf(DataType type) =>
        type switch
        {
            BoolType => Sort.Bool,
            IntegerType integer => Sort.Within(integer.Range),
            PointerType => Sort.Within(DataType.Word.Range),
            _ => Identities,
        };

    /// <summary>A value of the type, with one term for each part that is not a struct. Each part's name extends the given one.</summary>
    public static Value Build(DataType type, string name, Func<string, Sort, Term> leaf) =>
        type switch
        {
            StructType structure => new Composite([
                .. structure.Fields.Select(field => Build(field.Type, $"{name}.{field.Name}", leaf)),
            ]),
            TableType table => Build(table.Element, name, (part, sort) => leaf(part, sort.Array())),
            _ => new Scalar(leaf(name, SortOf(type))),
        };

    public static Term Zero(Sort sort) =>
        sort.IsArray ? Formula.Fill(sort.Element(), Zero(sort.Element()))
        : sort.IsBool ? Formula.False
        : Arithmetic.Zero;

    public static Value Default(DataType type) => Build(type, "", (_, sort) => Zero(sort));

    public IEnumerable<Value> Leaves() =>
        this is Composite whole ? whole.Fields.SelectMany(field => field.Leaves()) : [this];

    /// <summary>The parts that are not structs, each with its type.</summary>
    public IEnumerable<(Value Value, DataType Type)> Leaves(DataType type) =>
        (this, type) is (Composite whole, StructType structure)
            ? structure.Fields.SelectMany(field => whole.Fields[field.Position].Leaves(field.Type))
            : [(this, type)];

    public IEnumerable<Term> Terms() => Leaves().OfType<Scalar>().Select(leaf => leaf.Term);

    public Value Map(Func<Term, Term> change) =>
        this switch
        {
            Scalar scalar => new Scalar(change(scalar.Term)),
            Composite whole => new Composite([.. whole.Fields.Select(field => field.Map(change))]),
            _ => this,
        };

    public Value Zip(Value other, Func<Value, Value, Value> leaves) =>
        (this, other) is (Composite a, Composite b)
            ? new Composite([.. a.Fields.Zip(b.Fields, (x, y) => x.Zip(y, leaves))])
            : leaves(this, other);

    public Value At(FieldPath? path) => path is null ? this : ((Composite)At(path.Outer)).Fields[path.Field.Position];

    public Value With(FieldPath? path, Value part) =>
        path is null
            ? part
            : With(path.Outer, new Composite(((Composite)At(path.Outer)).Fields.SetItem(path.Field.Position, part)));

    /// <summary>The term of a scalar, or the identity of a reference.</summary>
    public Term AsTerm() => this is Scalar scalar ? scalar.Term : AsPointer().Select(target => target.Identity);

    public Pointer AsPointer() => this as Pointer ?? Pointer.To(new(new ForeignRoot("[]", ((Scalar)this).Term)));

    public static Value Choose(Term condition, Value then, Value otherwise) =>
        ReferenceEquals(then, otherwise) ? then : then.Zip(otherwise, (a, b) => (a, b) switch
                {
                    (Scalar x, Scalar y) => new Scalar(Formula.Ite(condition, x.Term, y.Term)),
                    (Untracked, _) or (_, Untracked) => new Untracked(),
                    _ => Pointer.Among(
                        a.AsPointer().Under(condition).Concat(b.AsPointer().Under(Formula.Not(condition)))
                    ),
                });
}

sealed record Scalar(Term Term) : Value;

sealed record Composite(ImmutableArray<Value> Fields) : Value;

/// <summary>A <c>ref</c> or an array reference that an earlier round of a loop may have changed.</summary>
sealed record Untracked : Value;

/// <summary>A <c>ref</c>, a reference to an array, or a pointer to something other than a heap's cell. On any path, exactly one of its options applies.</summary>
sealed record Pointer(ImmutableArray<(Term When, Location Target)> Options) : Value
{
    public static Pointer To(Location target) => new([(Formula.True, target)]);

    public static Pointer Among(IEnumerable<(Term When, Location Target)> options)
    {
        ImmutableArray<(Term When, Location Target)> merged =
        [
            .. options
                .Where(option => !option.When.IsFalse)
                .GroupBy(
                    option => option.Target,
                    option => option.When,
                    (target, whens) => (Formula.Or(whens), target)
                ),
        ];
        return merged is [var only] ? To(only.Target) : new(merged);
    }

    public IEnumerable<(Term When, Location Target)> Under(Term condition) =>
        Options.Select(option => (Formula.And(condition, option.When), option.Target));

    public Pointer Move(Func<Location, Location> change) =>
        new([.. Options.Select(option => (option.When, change(option.Target)))]);

    public Term Select(Func<Location, Term> term) =>
        Options
            .Skip(1)
            .Aggregate(term(Options[0].Target), (rest, option) => Formula.Ite(option.When, term(option.Target), rest));
}
