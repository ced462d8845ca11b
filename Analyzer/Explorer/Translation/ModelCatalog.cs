using System.Reflection;
using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>
/// Reads the assembly of models, whose attributes say which methods of the runtime each one replaces, and which private
/// members it reaches. <c>RgCheck.RuntimeModels.ReplacesAttribute</c> has the rules for matching.
/// </summary>
sealed class ModelCatalog
{
    readonly TypeSystem types;
    readonly LoadedAssembly assembly;
    readonly ILookup<string, ClrType> modelsByReplacedType;

    public ModelCatalog(TypeSystem types)
    {
        this.types = types;
        assembly = types.Assemblies.Find(AssemblyFinder.ModelsName);
        modelsByReplacedType = assembly
            .AllTypes.SelectMany(ReplacedTypeNames, (model, name) => (Model: model.Plain, Name: name))
            .ToLookup(each => each.Name, each => each.Model);
    }

    /// <summary>Each public method of each model, with the names of the types in which it may replace one.</summary>
    public IEnumerable<(Method Model, string[] Replaced)> All =>
        from template in assembly.AllTypes
        let replaced = ReplacedTypeNames(template)
        where replaced.Length > 0
        from method in template.Definition.GetMethods().Select(template.Plain.MethodOf)
        where method.Access == MethodAttributes.Public
        select (method, replaced);

    /// <summary>A method that stands in for an IL instruction, or for something that the runtime does unasked.</summary>
    public Method Helper(string name) =>
        assembly.FindType("RgCheck.RuntimeModels", "Helpers")!.Plain.MethodsNamed(name).First();

    public Method? ReplacementOf(Method real)
    {
        string owner = real.Owner.TemplateName;
        CodeOwner expected = owner.StartsWith("Xunit.", StringComparison.Ordinal)
            ? CodeOwner.Package
            : CodeOwner.Runtime;
        if (real.Assembly.Owner != expected || !modelsByReplacedType.Contains(owner))
            return null;

        ImmutableArray<ClrType> arguments = [.. real.Owner.Arguments, .. real.Arguments];
        return modelsByReplacedType[owner]
            .SelectMany(model => model.MethodsNamed(ModelNameOf(real.Name)))
            .Where(model => model.Access == MethodAttributes.Public && model.Arity == arguments.Length)
            .Select(model => model.With(arguments))
            .FirstOrDefault(model => Matches(model, real));
    }

    /// <summary>What a model's <c>[Calls]</c> method stands for.</summary>
    public Method? TargetOf(Method declaration)
    {
        if (NamedMember(declaration, "CallsAttribute") is not var (owner, name))
            return null;

        return owner.MethodsNamed(name).FirstOrDefault(real => Matches(declaration, real))
            ?? throw new UnsupportedException(
                $"the runtime has no method '{owner.Name}.{name}'; {TypeSystem.VersionAdvice}"
            );
    }

    /// <summary>What a model's <c>[Field]</c> method gives the address of.</summary>
    public Field? FieldOf(Method declaration) =>
        NamedMember(declaration, "FieldAttribute") is var (owner, name) ? owner.FieldNamed(name) : null;

    public static string ModelNameOf(string metadataName) =>
        metadataName switch
        {
            ".ctor" => "Constructor",
            ".cctor" => "StaticConstructor",
            _ => metadataName[(metadataName.LastIndexOf('.') + 1)..],
        };

    static bool Matches(Method model, Method real) =>
        model.Parameters.Length == real.Parameters.Length
        && Enumerable
            .Range(0, real.Parameters.Length)
            .All(at => StandsFor(model.Parameters[at], real.Parameters[at], isReceiver: at == 0 && !real.IsStatic));

    static bool StandsFor(ClrType written, ClrType real, bool isReceiver)
    {
        if (written == real)
            return true;

        if (written.Form == TypeForm.ByRef && real.Form == TypeForm.ByRef)
            return StandsFor(written.Element!, real.Element!, isReceiver);

        if (written.IsReference && written != written.Types.Object && !real.BaseChain.Contains(written))
            return false;

        bool canBeNamed = !isReceiver && real.Template is { IsPublic: true, Assembly.Owner: CodeOwner.Runtime } or null;
        return !canBeNamed && written.IsReference == real.IsReference && written.Words == real.Words;
    }

    static string[] ReplacedTypeNames(TypeTemplate model)
    {
        if (
            Attributes.ArgumentsOf(model.Assembly.Reader, model.Definition.GetCustomAttributes(), "ReplacesAttribute")
            is not { } arguments
        )
            return [];

        string[] names = new string[arguments.ReadInt32()];
        for (int at = 0; at < names.Length; at++)
            names[at] = arguments.ReadSerializedString()!;

        return names;
    }

    (ClrType Owner, string Name)? NamedMember(Method declaration, string attribute)
    {
        if (declaration.Assembly != assembly || declaration.AttributeArguments(attribute) is not BlobReader arguments)
            return null;

        string[] typeAndAssembly = arguments.ReadSerializedString()!.Split(", ");
        TypeTemplate owner = types
            .Assemblies.Find(typeAndAssembly.ElementAtOrDefault(1) ?? TypeSystem.CoreName)
            .FindType(typeAndAssembly[0])
            ?? throw new UnsupportedException(
                $"the runtime has no type '{typeAndAssembly[0]}'; {TypeSystem.VersionAdvice}"
            );
        return (owner.With(declaration.Arguments), arguments.ReadSerializedString()!);
    }
}
