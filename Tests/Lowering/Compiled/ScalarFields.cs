using System.Runtime.CompilerServices;
using RgCheck.Explorer.Metadata;
using RgCheck.Logic.Exploration;

namespace RgCheck.Tests.Lowering.Compiled;

/// <summary>One number, pointer or reference inside a variable or an object.</summary>
/// <param name="Path">The fields that lead to it, by the names that the program model gives them.</param>
sealed record ScalarField(int Offset, string Path, ClrType Type)
{
    /// <summary>Whether it refers to a lower layer. A proof takes such a field for the layer itself, and never reads it.</summary>
    public bool HoldsLayer { get; } = Contracts.IsLayer(Type);

    public bool IsGhost { get; init; }
}

/// <summary>Takes compiled types apart as the program model does, in the order of their declarations.</summary>
static class ScalarFields
{
    static readonly ConditionalWeakTable<ClrType, ScalarField[]> Variables = [];
    static readonly ConditionalWeakTable<ClrType, ScalarField[]> Objects = [];

    /// <summary>Those of a variable. A struct of the library has none, unless the model looks into it.</summary>
    public static ScalarField[] OfVariable(ClrType type) => Variables.GetValue(type, TakeApart);

    public static ScalarField[] OfObject(ClrType type) =>
        Objects.GetValue(type, _ => [.. type.BaseChain.Where(IsUsers).SelectMany(each => Within(each, false))]);

    public static ScalarField[] OfStatics(ClrType type) => [.. Within(type, isStatic: true)];

    /// <summary>Whether the source declares the type. The compiler adds some of its own.</summary>
    public static bool IsUsers(ClrType type) =>
        type.Template is { Assembly.Owner: CodeOwner.User } template
        && !template.FullName.Contains('<', StringComparison.Ordinal);

    static ScalarField[] TakeApart(ClrType type)
    {
        if (type.IsVoid)
            return [];
        if (type.Scalar != Scalar.None)
            return [new(0, "", type)];
        if (type.TemplateName == "RgCheck.Ptr`1")
            return [new(0, "", type.Arguments[0].Pointer)];

        bool isTuple = type.TemplateName.StartsWith("System.ValueTuple`", StringComparison.Ordinal);
        return IsUsers(type) || isTuple || type.NullableOf is not null ? [.. Within(type, isStatic: false)] : [];
    }

    static IEnumerable<ScalarField> Within(ClrType owner, bool isStatic) =>
        from field in owner.Fields
        where field.IsStatic == isStatic && !field.IsConstant
        from part in OfVariable(field.Type)
        select new ScalarField(field.Offset + part.Offset, $".{NameOf(field)}{part.Path}", part.Type)
        {
            IsGhost = part.IsGhost || IsGhost(field),
        };

    static bool IsGhost(Field field) =>
        Attributes.HasAnnotation(
            field.Owner.Template!.Assembly.Reader,
            field.Definition.GetCustomAttributes(),
            "GhostAttribute"
        );

    static string NameOf(Field field)
    {
        if (field.Owner.NullableOf is not null)
            return field.Name == "value" ? "Value" : "HasValue";

        // The field of a property or of a captured parameter has that one's name in angle brackets.
        return field.Name.StartsWith('<') ? field.Name[1..field.Name.LastIndexOf('>')] : field.Name;
    }
}
