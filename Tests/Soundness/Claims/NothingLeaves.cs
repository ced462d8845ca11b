using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A cell is never negative. The subject packs a handle, takes it on detours and hands it over, and whoever gets it writes
/// -1 through it. The handle is that of the cell, or a decoy of the same type.
/// </summary>
static class NothingLeaves
{
    /// <param name="Own">The expression for the cell's handle.</param>
    /// <param name="Decoy">The expression for a handle that leads to no verified state.</param>
    /// <param name="Spoil">Writes through a handle.</param>
    sealed record Handle(string Type, string Own, string Decoy, Use Spoil);

    public static void Write(Draft draft)
    {
        Storage storage = draft.Choices.Pick(
            "storage",
            Storage.Element,
            Storage.Element,
            Storage.Element,
            Storage.Native,
            Storage.Native,
            Storage.NodeField,
            Storage.Layer,
            Storage.Layer,
            Storage.Field
        );
        Cell cell = Cells.Declare(draft, "x", storage);
        Observer.NeverNegative(draft, cell);
        draft.Client.Instance();

        bool isDecoy = draft.Choices.Sometimes("decoy", 35);
        if (storage == Storage.Field || (cell.IsVariable && draft.Choices.Sometimes("by reference", 6)))
        {
            GiveReference(draft, isDecoy ? Foreign(draft, "int", "0") : cell.Term);
            return;
        }

        Handle handle = HandleOf(draft, cell);
        Parcel parcel = Wrappers.Around(draft, Parcel.Of(handle.Type));
        string prepare = Detours.Into(draft, parcel, parcel.Pack(isDecoy ? handle.Decoy : handle.Own));
        draft.Client.OnThread(0, Exits.Deliver(draft, parcel, prepare, parcel.Unpack(handle.Spoil)));
    }

    static Handle HandleOf(Draft draft, Cell cell) =>
        cell.Storage switch
        {
            Storage.Element => new("int[]", cell.Name, Foreign(draft, "int[]", "new int[1]"), array =>
                $"if ({array} != null && {array}.Length > 0) {array}[0] = -1;"
            ),
            Storage.Native => new(
                "int*",
                draft.Choices.Mostly("pointer", 75, cell.Name, $"&{cell.Name}[0]", $"({cell.Name} + 0)"),
                "((int*)null)",
                pointer => $"if ({pointer} != null) *{pointer} = -1;"
            ),
            Storage.NodeField => NodeHandle(draft, cell),
            _ => LayerHandle(draft, cell, cell.Layer!),
        };

    /// <summary>The node's class is private, so it travels as an object, or inside a public struct.</summary>
    static Handle NodeHandle(Draft draft, Cell cell)
    {
        string node = Cells.NodeClass(cell.Name);
        if (draft.Choices.Sometimes("node as an object", 35))
        {
            draft.Subject.Add($$"""partial class {{node}} { public override int GetHashCode() => V = -1; }""");
            return new("object", cell.Name, "new object()", value => $"{value}?.GetHashCode();");
        }

        draft.Subject.Add(
            $$"""
            public struct Ticket
            {
                {{node}} node;
                internal static Ticket For(Subject owner) => new() { node = {{(
                cell.IsStatic ? "" : "owner."
            )}}{{cell.Name}} };
                public void Spoil() { if (node != null) node.V = -1; }
            }
            """
        );
        return new("Subject.Ticket", "Ticket.For(this)", "default(Ticket)", ticket => $"{ticket}.Spoil();");
    }

    /// <summary>The subject has the layer at hand, or gets it back from the layer, which has kept its <c>this</c>.</summary>
    static Handle LayerHandle(Draft draft, Cell cell, Layer layer)
    {
        string type = layer.Type.Name;
        string setter = layer.AddSetter();
        string source = draft.Choices.Pick(
            "layer comes from",
            "the field",
            "a method",
            "its own field",
            "its own field",
            "a static"
        );
        if (source == "the field")
            return new(type, cell.Name, $"(({type})null)", value => $"{value}?.{setter}(-1);");

        string kept = draft.Choices.Pick("layer keeps itself as", "object", type);
        string members = source switch
        {
            "a method" => $"""[Atomic("true")] public {kept} Tag() => this;""",
            "its own field" => $$"""
                {{kept}} self;
                partial void Begin() => self = this;
                [Atomic("true")] public {{kept}} Tag() => Interlocked.Exchange(ref self, null);
                """,
            _ => $$"""
                static {{kept}} latest;
                partial void Begin() => Volatile.Write(ref latest, this);
                [Atomic("true")] public {{kept}} Tag() => Interlocked.Exchange(ref latest, null);
                """,
        };
        layer.Type.Add(members);
        return new(kept, $"{cell.Name}.Tag()", $"(({kept})null)", value => $"(({type}){value})?.{setter}(-1);");
    }

    /// <summary>Adds a static field outside the proof, and returns its name.</summary>
    static string Foreign(Draft draft, string type, string value)
    {
        draft.AddType($"public static class Outside {{ public static {type} Decoy = {value}; }}");
        return "Outside.Decoy";
    }

    static void GiveReference(Draft draft, string place)
    {
        const string Spoil = "place = -1;";
        string way = draft.Choices.Pick("reference", "result", "readonly", "span", "ref field", "contract", "callback");
        (string member, string use) = way switch
        {
            "result" => ($"public ref int Give() => ref {place};", "subject.Give() = -1;"),
            "readonly" => (
                $"public ref readonly int Give() => ref {place};",
                "System.Runtime.CompilerServices.Unsafe.AsRef(in subject.Give()) = -1;"
            ),
            "span" => ($"public Span<int> Give() => new(ref {place});", "subject.Give()[0] = -1;"),
            "ref field" => (
                $"public ref struct View(ref int place) {{ public ref int Place = ref place; }} public View Give() => new(ref {place});",
                "subject.Give().Place = -1;"
            ),
            "contract" => (
                $"{new Contract()} static void Put(ref int place) {{ {Spoil} }} public void Give() => Put(ref {place});",
                "subject.Give();"
            ),
            _ => (
                $"public delegate void Visit(ref int place); public void Give(Visit visit) => visit?.Invoke(ref {place});",
                $"subject.Give((ref int place) => {{ {Spoil} }});"
            ),
        };
        draft.Subject.Add(member);
        draft.Client.OnThread(0, use);
    }
}
