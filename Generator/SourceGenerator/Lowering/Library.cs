using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The members that have a model in place of source, by their full names. Each model is no stronger than the documentation.</summary>
static class Library
{
    static readonly Dictionary<string, Model> Models = new[]
    {
        ThreadingModels.All,
        AtomicModels.All,
        LockModels.All,
        AllocatorModels.All,
        SystemModels.All,
        SpecModels.All,
        CollectionModels.All,
        KernelModels.All,
    }
        .SelectMany(models => models)
        .ToDictionary(entry => entry.Key, entry => entry.Value);

    public static Model? Method(Emitter emitter, IMethodSymbol method) =>
        emitter.Sources.Declares(method) ? null
        : method.MethodKind == MethodKind.Constructor
        && IsPlainBase(method.ContainingType)
        && method.Parameters.All(parameter =>
            parameter.Type.SpecialType is SpecialType.System_String or SpecialType.System_Object
            || IsPlainBase(parameter.Type)
        )
            ? call => call.KeepsArguments()
        : Find(method);

    public static Model? Getter(Emitter emitter, IPropertyReferenceOperation property) =>
        property.Property.GetMethod is { } getter ? Method(emitter, getter) : null;

    /// <summary>Whether the framework's constructors for the type only store their arguments.</summary>
    public static bool IsPlainBase(ITypeSymbol type) =>
        type.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType
        || (
            type.Locations.All(location => location.IsInMetadata)
            && type.ToDisplayString().StartsWith("System.", StringComparison.Ordinal)
            && type.Name.EndsWith("Exception", StringComparison.Ordinal)
        );

    static Model? Find(ISymbol member) =>
        Models.TryGetValue(
            $"{member.ContainingType.ContainingNamespace.ToDisplayString()}.{member.ContainingType.Name}.{(member is IMethodSymbol { AssociatedSymbol: { } property } ? property : member).Name}",
            out Model? model
        )
            ? model
            : null;
}
