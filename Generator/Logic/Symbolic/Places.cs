using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Finds the locations that a place may name, and proves that naming it is safe.</summary>
static class Places
{
    public static Pointer Resolve(this Walk walk, Place place, Origin origin) =>
        place switch
        {
            LocalPlace local => Pointer.To(new(new LocalRoot(local.Local))),
            StaticPlace { Field: var field } => Pointer.To(walk.FieldOf(null, field)),
            ObjectPlace member => walk.OfObject(member, origin),
            MemberPlace member => walk.Resolve(member.Struct, origin).Move(outer => walk.OfStruct(outer, member.Field)),
            ElementPlace element => walk.OfArray(element, origin),
            PointerPlace pointed => walk.Follow(pointed, origin),
            _ => walk.ValueOf(((IndirectPlace)place).Reference) as Pointer
                ?? throw RefusedException.Unsupported($"RgCheck cannot tell what '{origin.Text}' refers to"),
        };

    /// <summary>The value of a private variable, on the given path.</summary>
    public static Value Peek(this Walk walk, Value reference, DataType type, PathState path) =>
        ((Pointer)reference)
            .Options.Select(option =>
                (
                    option.When,
                    Value: path.Private.TryGetValue(option.Target.Root, out Value? content)
                        ? option.Target.Within(content)
                        : walk.Plan.Fresh("any", type)
                )
            )
            .Aggregate((rest, option) => (Formula.True, Value.Choose(option.When, option.Value, rest.Value)))
            .Value;

    static Pointer OfObject(this Walk walk, ObjectPlace place, Origin origin)
    {
        Value instance = walk.ValueOf(place.Instance);
        if (LayerRule.Member(walk, instance, place.Field, origin) is { } abstracted)
            return abstracted;
        walk.DemandNotNull(instance, origin);
        return Pointer.To(
            place.Field.Heap is { } heap && HeapRule.IsTracked(walk.Plan, heap)
                ? new Location(walk.Use(new HeapRoot(heap)), instance.AsTerm()).Member(place.Field)
                : walk.FieldOf(instance.AsTerm(), place.Field)
        );
    }

    static Location OfStruct(this Walk walk, Location outer, Field field) =>
        outer.Root is SelfRoot ? walk.FieldOf(walk.Plan.This, field)
        : walk.IsVerified(field) ? throw OtherInstance(field)
        : outer.Member(field);

    static bool IsVerified(this Walk walk, Field field) =>
        walk.Plan.Type.IsVerified && field.Owner == walk.Plan.Type.FullName;

    static Location FieldOf(this Walk walk, Term? instance, Field field)
    {
        if (!walk.IsVerified(field))
        {
            string name = field.Owner == walk.Plan.Type.FullName ? field.Name : $"{field.Owner}.{field.Name}";
            var foreign = new ForeignRoot(name, instance ?? walk.Plan.This, field.IsReadOnly);
            return new(foreign with { Instantiation = field.IsStatic ? field.Instantiation : "" });
        }
        var root = new FieldRoot(field);
        if (walk.Constructs && walk.World.Layout.ContainsKey(root))
        {
            walk.Plan.Knowledge.Learn(Fact.ConstructorUsesStatics, walk.Plan.Knowledge);
            if (!field.IsReadOnly || walk.World.Layout[root].Leaves().Any(leaf => leaf is Pointer))
                walk.Plan.Knowledge.Learn(Fact.ConstructorUsesChangingStatics, walk.Plan.Knowledge);
        }
        bool known = walk.World.Layout.ContainsKey(root) || walk.Path.Private.ContainsKey(root);
        return known && (instance is null || instance == walk.Plan.This) ? new(root) : throw OtherInstance(field);
    }

    static RefusedException OtherInstance(Field field) =>
        RefusedException.Unsupported(
            $"'{field.Name}' may belong to another instance, and a proof covers only the state of 'this'"
        );

    static Pointer OfArray(this Walk walk, ElementPlace place, Origin origin)
    {
        Value array = walk.ValueOf(place.Array);
        Term index = walk.TermOf(place.Index);
        walk.DemandNotNull(array, origin);
        walk.Demand(
            origin,
            Formula.And(Formula.AtMost(Arithmetic.Zero, index), Formula.Less(index, Evaluator.LengthOf(array))),
            $"the index in '{origin.Text}' may be out of bounds"
        );
        Pointer targets = array.AsPointer();
        if (targets.Options.Where(option => option.Target.Root.Identity != Arithmetic.Zero).ToList() is [_, ..] present)
            targets = Pointer.Among(present);
        return targets.Move(target =>
            new(
                target.Root is ForeignRoot foreign && walk.Sources.TryGetValue(foreign.Instance, out string? field)
                    ? foreign with
                    {
                        Field = field + "[]",
                    }
                    : target.Root,
                index
            )
        );
    }
}
