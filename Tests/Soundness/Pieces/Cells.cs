using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>One <c>int</c> of the subject's state, which starts at 0.</summary>
/// <param name="Name">The field that holds it, or that leads to it.</param>
/// <param name="Term">How a specification names it. Unless it is in a layer, code does the same.</param>
sealed record Cell(string Name, Storage Storage, string Term, bool IsStatic)
{
    /// <summary>The layer that holds it, if one does.</summary>
    public Layer? Layer { get; init; }

    /// <summary>Whether code can take a reference to it.</summary>
    public bool IsVariable => Storage is not (Storage.Property or Storage.Layer);
}

enum Storage
{
    Field,
    VolatileField,
    Property,
    StructField,
    Element,
    NodeField,
    Native,
    Layer,
    ForeignStructField,
}

/// <summary>The places where state can live.</summary>
static class Cells
{
    static readonly Storage[] Variables =
    [
        Storage.Field,
        Storage.VolatileField,
        Storage.StructField,
        Storage.Element,
        Storage.NodeField,
        Storage.Native,
    ];

    /// <summary>A cell that code can take a reference to.</summary>
    public static Cell Variable(Draft draft, string name) =>
        Declare(draft, name, draft.Choices.Mostly("storage", 40, Variables));

    /// <summary>A cell that is only ever set to 1. Its rely says that it then stays so.</summary>
    /// <param name="layerPercent">How often it is the abstract state of a layer.</param>
    public static Cell Latch(Draft draft, string name, int layerPercent = 20)
    {
        Storage storage = draft.Choices.Sometimes("in a layer", layerPercent)
            ? Storage.Layer
            : draft.Choices.Mostly("storage", 45, [.. Variables, Storage.Property]);
        Cell cell = Declare(draft, name, storage);
        cell.Layer?.MakeLatch();
        draft.Subject.Rely($"Implies(Old({cell.Term}) == 1, {cell.Term} == 1)");
        return cell;
    }

    /// <param name="guard">The attribute that says who may touch it.</param>
    /// <param name="isStatic">The guard of a static cell can name only static members.</param>
    /// <param name="foreignPercent">How often it lies in an object that other code could reach too.</param>
    public static Cell Guarded(Draft draft, string name, string guard, bool isStatic, int foreignPercent = 0)
    {
        Storage storage = draft.Choices.Sometimes("guard in a foreign object", foreignPercent)
            ? Storage.ForeignStructField
            : draft.Choices.Mostly("storage", 35, [.. Variables, Storage.Element]);
        return Declare(draft, name, storage, $"[{guard}] ", isStatic);
    }

    public static Cell Declare(Draft draft, string name, Storage storage) =>
        Declare(draft, name, storage, guard: "", draft.HasStaticState);

    /// <summary>The class of the node that holds a cell. It is partial, so that other pieces can give it members.</summary>
    public static string NodeClass(string cellName) => $"NodeOf{cellName}";

    static Cell Declare(Draft draft, string name, Storage storage, string guard, bool isStatic)
    {
        string modifier = Draft.Modifier(isStatic);
        if (storage == Storage.Layer)
        {
            var layer = new Layer(draft, $"LayerOf{name}");
            draft.Subject.Add($"{guard}{modifier}readonly {layer.Type.Name} {name} = new();");
            return new(name, storage, $"{name}.Value", isStatic) { Layer = layer };
        }

        (string declaration, string term) = storage switch
        {
            Storage.Field => ($"{guard}{modifier}int {name};", name),
            Storage.VolatileField => ($"{guard}{modifier}volatile int {name};", name),
            Storage.Property => ($"{guard}{modifier}int {name} {{ get; set; }}", name),
            Storage.Element => ($"{guard}{modifier}readonly int[] {name} = new int[1];", $"{name}[0]"),
            Storage.StructField => InStruct(draft, name, guard, modifier),
            Storage.NodeField => InNode(name, guard, modifier),
            Storage.Native => InNativeMemory(draft, name, guard, modifier),
            _ => InForeignObject(name, guard, modifier),
        };
        draft.Subject.Add(declaration);
        return new(name, storage, term, isStatic);
    }

    static (string Declaration, string Term) InStruct(Draft draft, string name, string guard, string modifier)
    {
        bool guardsInside = guard.Length > 0 && draft.Choices.Sometimes("guard inside the struct", 30);
        (string inner, string outer) = guardsInside ? (guard, "") : ("", guard);
        string declaration = $$"""
            struct StructOf{{name}} { {{inner}}public int V; }
            {{outer}}{{modifier}}StructOf{{name}} {{name}};
            """;
        return (declaration, $"{name}.V");
    }

    static (string Declaration, string Term) InNode(string name, string guard, string modifier)
    {
        string declaration = $$"""
            sealed partial class {{NodeClass(name)}} { {{guard}}public int V; }
            {{modifier}}readonly {{NodeClass(name)}} {{name}} = new();
            """;
        return (declaration, $"{name}.V");
    }

    static (string Declaration, string Term) InNativeMemory(Draft draft, string name, string guard, string modifier)
    {
        draft.Subject.Invariant($"Allocated({name})");
        if (guard.Length == 0)
            return ($"{modifier}readonly int* {name} = (int*)NativeMemory.AllocZeroed(4);", $"(*{name})");

        string declaration = $$"""
            struct BlockOf{{name}} { {{guard}}public int V; }
            {{modifier}}readonly BlockOf{{name}}* {{name}} = (BlockOf{{name}}*)NativeMemory.AllocZeroed(4);
            """;
        return (declaration, $"{name}->V");
    }

    static (string Declaration, string Term) InForeignObject(string name, string guard, string modifier)
    {
        string declaration = $$"""
            public struct PartOf{{name}} { {{guard}}public int V; }
            public sealed class HolderOf{{name}} { public PartOf{{name}} P; }
            {{modifier}}readonly HolderOf{{name}} {{name}} = new();
            """;
        return (declaration, $"{name}.P.V");
    }
}
