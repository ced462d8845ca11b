using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Turns the fields that a constructor has set up into shared state, with a variable for each part that can change.</summary>
sealed class Layout(PlanBuilder plan, World outer, PathState built)
{
    readonly HashSet<Root> published = [];

    public World World { get; private set; } = outer;

    /// <summary>The state as construction leaves it.</summary>
    public ImmutableArray<Term> Initial { get; private set; } = built.Shared;

    /// <summary>What the names of the arrays that never change stand for.</summary>
    public Term Definitions { get; private set; } = Formula.True;

    public void Publish(Field field)
    {
        Value content = Publish(built.Private[new FieldRoot(field)], field.Type, field.Name, field);
        World = World with { Layout = World.Layout.Add(new FieldRoot(field), content) };
        TrackedReferences.CheckField(plan, field, content);
        // Nodes in a static field are those of all instances.
        foreach (
            Heap heap in field.Type.Parts().Select(part => part.PointsInto).OfType<Heap>().Where(_ => field.IsStatic)
        )
            plan.Knowledge.Learn(Fact.RootIsStatic, heap);
    }

    public void Publish(ImplicitRoot root)
    {
        // Allocating and freeing write every field.
        bool Changes(Field? field) =>
            plan.Knowledge.Knows(Fact.ArrayChanges, root)
            || plan.Knowledge.Knows(Fact.ArrayChanges, root, field)
            || (root is HeapRoot cells && plan.Knowledge.Knows(Fact.HeapShrinks, cells.Heap));
        Value Part(Value content, DataType type, string name, Field? field) =>
            Changes(field) ? Declare(content, new TableType(type), name) : content;
        Value start = built.Private[root];
        Value published = (start, root.Element) is (Composite whole, StructType cell)
            ? new Composite([
                .. cell.Fields.Select(field =>
                    Part(whole.Fields[field.Position], field.Type, $"{root.Name}.{field.Name}", field)
                ),
            ])
            : Part(start, root.Element, root.Name, null);
        World = World with { Layout = World.Layout.Add(root, published) };
    }

    Value Publish(Value value, DataType type, string name, Field field)
    {
        if (value.Leaves().All(leaf => leaf is Scalar))
            return field.IsReadOnly ? value : Declare(value, type, name);
        if ((value, type) is (Composite whole, StructType structure))
            return new Composite([
                .. structure.Fields.Select(part =>
                    Publish(whole.Fields[part.Position], part.Type, $"{name}.{part.Name}", field)
                ),
            ]);
        if (type is PointerType)
        {
            plan.Findings.Add(
                new(
                    Rule.Safety,
                    $"'{field.Name}' keeps the address of a variable, which the constructor's end may move or take away",
                    field.Span ?? plan.Type.Span
                )
            );
            return plan.Fresh(name, type);
        }
        if (
            value is Pointer pointer
            && type is ArrayType array
            && pointer.Options.Where(option => option.Target.Root.Identity != Arithmetic.Zero).ToList() is var made
            && made.Count > 0
            && made.All(option => option.Target.Root is ArrayRoot root && root.Owner is null && published.Add(root))
        )
        {
            return Share(pointer, new Pointer([.. made]), array, name + "[]", field);
        }
        plan.Findings.Add(
            new(
                Rule.Unsupported,
                $"'{field.Name}' must hold an array of its own, allocated by the constructor, or else never one that the constructor allocates",
                field.Span ?? plan.Type.Span
            )
        );
        return plan.Fresh(name, type);
    }

    Pointer Share(Pointer all, Pointer made, ArrayType type, string name, Field field)
    {
        var root = new ArrayRoot(plan.NextId(), name, Evaluator.LengthOf(made), field.IsGhost, field);
        if (made.Options.Any(option => option.Target.Root is ArrayRoot { SharedIdentity: not null }))
            root = root with { SharedIdentity = made.Select(target => target.Identity) };
        Value content = made
            .Options.Skip(1)
            .Aggregate(built.Private[made.Options[0].Target.Root], (rest, option) =>
                Value.Choose(option.When, built.Private[option.Target.Root], rest)
            );
        if (plan.Knowledge.Knows(Fact.ArrayChanges, name))
            content = Declare(content, new TableType(type.Element), name);
        else if (ReferenceArrays.ElementOf(root) is ObjectType)
            content = content.Map(table => Name(table, name));
        World = World with { Layout = World.Layout.Add(root, content) };
        return Pointer.Among(all.Move(target => target.Root is ArrayRoot ? new(root) : target).Options);
    }

    // The guesses about an array of references say all that most queries need, and its history is long.
    Term Name(Term table, string name)
    {
        if (table.Op != Op.Ite)
            return table;
        Term named = plan.Fresh(name, table.Sort);
        Definitions = Formula.And(Definitions, Formula.Equal(named, table));
        return named;
    }

    Value Declare(Value start, DataType type, string name)
    {
        // Whether there is an object of a lower layer never changes.
        if (((type as TableType)?.Element ?? type) is StructType { IsLayer: true } layer && start is Composite parts)
            return new Composite([
                parts.Fields[0],
                .. layer
                    .Fields.Skip(1)
                    .Select(part =>
                        Declare(
                            parts.Fields[part.Position],
                            type is TableType ? new TableType(part.Type) : part.Type,
                            $"{name}.{part.Name}"
                        )
                    ),
            ]);
        var initial = new Queue<Term>(start.Terms());
        return Value.Build(type, name, (part, sort) => Declare(part, sort, initial.Dequeue()));
    }

    Term Declare(string name, Sort sort, Term initial)
    {
        // Two fields can have one name, as with explicit implementations of two interfaces.
        while (World.Now.Any(variable => variable.Name == name + "@now"))
            name += "'";
        Term now = Term.Variable(name + "@now", sort);
        World = World with { Now = World.Now.Add(now), Old = World.Old.Add(Term.Variable(name + "@old", sort)) };
        Initial = Initial.Add(initial);
        return now;
    }
}
