using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Symbolic;

/// <summary>Gives operands and expressions their values.</summary>
static class Evaluator
{
    static readonly Term Lengths = Term.Variable("length", Sort.Within(new(0, int.MaxValue)).Array());

    public static Value ValueOf(this Walk walk, Operand operand) =>
        operand switch
        {
            Constant constant => new Scalar(
                constant.Type is BoolType ? Truth(!constant.Value.IsZero) : Arithmetic.Number(constant.Value)
            ),
            Local local => walk.Content(walk.Path, new LocalRoot(local), local.Type),
            _ => Value.Default(operand.Type),
        };

    public static Term TermOf(this Walk walk, Operand operand) => walk.ValueOf(operand).AsTerm();

    /// <summary>What a private root holds. A struct may be filled in field by field, so one that is not yet set holds anything.</summary>
    public static Value Content(this Walk walk, PathState path, Root root, DataType type) =>
        path.Private.GetValueOrDefault(root) switch
        {
            Untracked => throw RefusedException.Unsupported(
                "a ref, an array reference or a pointer to a variable cannot be followed once a loop or an assignment has changed what it refers to"
            ),
            null => walk.Unknown("unassigned", type),
            var value => value,
        };

    public static Term LengthOf(Value array) =>
        array
            .AsPointer()
            .Select(target => target.Root is ArrayRoot known ? known.Length : Select(Lengths, target.Root.Identity));

    public static void DemandNotNull(this Walk walk, Value reference, Origin origin) =>
        walk.Demand(
            origin,
            Not(Equal(reference.AsTerm(), Arithmetic.Zero)),
            $"'{origin.Text}' may go through a null reference"
        );

    public static Value Evaluate(this Walk walk, Expression expression, Local target, Origin origin) =>
        expression switch
        {
            Copy copy => walk.ValueOf(copy.Value),
            Binary binary => new Scalar(
                walk.Apply(
                    binary.Operator,
                    walk.ValueOf(binary.Left),
                    walk.ValueOf(binary.Right),
                    target.Type,
                    binary.IsChecked,
                    origin
                )
            ),
            Conversion conversion => new Scalar(
                walk.Fit(walk.TermOf(conversion.Value), (IntegerType)target.Type, conversion.IsChecked, origin)
            ),
            Choice choice => Value.Choose(
                walk.TermOf(choice.Condition),
                walk.ValueOf(choice.Then),
                walk.ValueOf(choice.Otherwise)
            ),
            MakeStruct make => new Composite([.. make.Fields.Select(walk.ValueOf)]),
            Member member => walk.ValueOf(member.Struct).At(new(null, member.Field)),
            AddressOf address => walk.Resolve(address.Place, origin),
            NewArray array => walk.Allocate(walk.TermOf(array.Length), target, origin, array.IsDistinct),
            NewStackArray array => walk.Allocate(walk.TermOf(array.Length), target, origin),
            NewObject { IsDistinct: true } when HeapRule.Tracked(walk, target.Type) is { } heap =>
                AllocationRule.NewNode(walk, heap, origin),
            NewBlock block => AllocationRule.NewBlock(walk, block, target.Type.PointsInto!, origin),
            PointerTo source => walk.PointTo(source, origin),
            Offset offset => walk.Move(offset, origin),
            AddressCast cast => new Scalar(walk.TermOf(cast.Value)),
            CollectionUse use => Collections.Evaluate(walk, use, origin),
            IsHeld query => new Scalar(LockRule.IsHeld(walk, query, origin)),
            LockCapacity capacity => new Scalar(LockRule.Capacity(walk.TermOf(capacity.Gate))),
            IsNull test when LayerRule.Exists(walk, walk.ValueOf(test.Value), origin) is { } exists => new Scalar(
                Not(exists)
            ),
            IsNull { Value.Type: PointerType } test => new Scalar(Pointers.IsNull(walk.ValueOf(test.Value))),
            NewObject created => walk.Unknown(origin.Text, target.Type)
                .Map(_ => walk.NewReference(created.IsDistinct, target)),
            Length length => walk.LengthOf(length.Array, origin),
            IsNull test => new Scalar(And(CanBeNull(test.Value.Type), Equal(walk.TermOf(test.Value), Arithmetic.Zero))),
            Arbitrary => walk.Unknown(origin.Text, target.Type),
            ManagedThreadId => new Scalar(ThreadIdRule.Of(walk, origin)),
            _ when walk.Runs(origin) => throw RefusedException.Invalid(
                $"'{origin.Text}' has a meaning only in specifications and ghost code"
            ),
            CurrentThread => new Scalar(walk.World.Thread),
            IsAllocated query => new Scalar(HeapRule.IsAllocated(walk, query, origin)),
            TokenQuery query => TokenRule.Query(walk, query, origin),
            SleepsOn query => SignalRule.SleepsOn(walk, query, origin),
            IsAt query => new Scalar(RegionRule.IsAt(walk, query, origin)),
            LocalOf query => RegionRule.LocalOf(walk, query, target.Type, origin),
            Quantified quantified => new Scalar(walk.Quantify(quantified, origin)),
            _ => walk.Frame.Result is var (result, type) && IsSame(type, target.Type)
                ? result
                : throw RefusedException.Invalid(
                    "Result<T>() belongs in a postcondition, with the method's return type as T"
                ),
        };

    public static Term Apply(
        this Walk walk,
        Operator op,
        Value left,
        Value right,
        DataType type,
        bool isChecked,
        Origin origin
    )
    {
        if (op is Operator.Equal or Operator.NotEqual)
        {
            Term same = And(left.Leaves().Zip(right.Leaves(), (x, y) => Equal(x.AsTerm(), y.AsTerm())));
            return op == Operator.Equal ? same : Not(same);
        }
        Term a = left.AsTerm(),
            b = right.AsTerm();
        if (type is not IntegerType integer)
        {
            return op switch
            {
                Operator.Less => Less(a, b),
                Operator.AtMost => AtMost(a, b),
                Operator.And => And(a, b),
                Operator.Or => Or(a, b),
                _ => Not(Equal(a, b)),
            };
        }
        if (op is Operator.Divide or Operator.Remainder)
        {
            walk.Demand(origin, Not(Equal(b, Arithmetic.Zero)), $"'{origin.Text}' may divide by zero");
            walk.Demand(
                origin,
                Not(And(Equal(a, Arithmetic.Number(integer.Range.Low)), Equal(b, Arithmetic.Number(-1)))),
                $"'{origin.Text}' may overflow"
            );
        }
        return walk.Fit(
            Integers.Exact(op, a, b, integer),
            integer,
            isChecked && op is Operator.Add or Operator.Subtract or Operator.Multiply,
            origin
        );
    }

    /// <summary>A clause is a function of the state, so nothing in it may be left open.</summary>
    static Value Unknown(this Walk walk, string text, DataType type) =>
        walk.Depth == 0
            ? walk.Plan.Fresh("any", type)
            : throw RefusedException.Unsupported(
                $"a specification cannot use '{text}', whose value the model leaves open"
            );

    // Tuples that differ only in their names are one type.
    static bool IsSame(DataType a, DataType b) =>
        a == b
        || (
            (a, b) is (StructType { Name: "tuple" } x, StructType { Name: "tuple" } y)
            && x.Fields.Length == y.Fields.Length
            && x.Fields.Zip(y.Fields, (f, g) => IsSame(f.Type, g.Type)).All(same => same)
        );

    static Term CanBeNull(DataType type) =>
        type is OpaqueType parameter ? Term.Variable($"{parameter.Name} can be null", Sort.Bool) : True;

    static Term Fit(this Walk walk, Term exact, IntegerType type, bool isChecked, Origin origin)
    {
        if (isChecked)
            walk.Demand(origin, InRange(exact, type.Range), $"'{origin.Text}' may overflow in a checked context");
        return Arithmetic.Wrap(exact, type.Range);
    }

    static Scalar LengthOf(this Walk walk, Operand array, Origin origin)
    {
        walk.DemandNotNull(walk.ValueOf(array), origin);
        return new(LengthOf(walk.ValueOf(array)));
    }

    static Term NewReference(this Walk walk, bool isDistinct, Local site)
    {
        Term created = walk.Plan.Fresh("new", Value.NotNull);
        if (isDistinct)
        {
            walk.Assume(
                And(
                    walk.Allocated.Union(walk.Plan.Objects.Keys)
                        .Append(walk.Plan.This)
                        .Select(earlier => Not(Equal(created, earlier)))
                )
            );
            if (walk.Constructs)
            {
                walk.Assume(ReferenceArrays.IsNew(walk, created));
                walk.Allocated.Add(created);
                walk.Plan.Objects[created] = site;
            }
        }
        return created;
    }

    static Value Allocate(this Walk walk, Term length, Local target, Origin origin, bool isDistinct = true)
    {
        var lengths = new Interval(0, int.MaxValue);
        walk.Demand(origin, InRange(length, lengths), $"the length in '{origin.Text}' may be negative or too large");
        if (target.Type.PointsInto is { } element)
        {
            var stack = new ArrayRoot(
                walk.Plan.NextId(),
                target,
                Arithmetic.Wrap(length, lengths),
                !walk.IsReal(origin)
            )
            {
                Stack = target.Owner,
            };
            walk.Set(stack, walk.Unknown(origin.Text, new TableType(element.Cell)));
            // An empty one may be null.
            Term none = And(Equal(length, Arithmetic.Zero), walk.Plan.Fresh("any", Sort.Bool));
            return none.IsFalse
                ? Pointer.To(new(stack, Arithmetic.Zero))
                : Value.Choose(none, new Scalar(Arithmetic.Zero), Pointer.To(new(stack, Arithmetic.Zero)));
        }
        if (!walk.Plan.Type.IsVerified)
            return new Scalar(walk.Plan.Fresh("new", Value.NotNull));
        var root = new ArrayRoot(walk.Plan.NextId(), target, Arithmetic.Wrap(length, lengths), !walk.IsReal(origin))
        {
            SharedIdentity = isDistinct ? null : walk.Plan.Fresh("empty", Value.NotNull),
        };
        walk.Set(root, Value.Build(((ArrayType)target.Type).Element, "", (_, sort) => Fill(sort, Value.Zero(sort))));
        return Pointer.To(new(root));
    }
}
