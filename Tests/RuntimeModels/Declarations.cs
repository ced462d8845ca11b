using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.Metadata;
using RgCheck.Explorer.Translation;
using RgCheck.Logic.Exploration;

namespace RgCheck.Tests.RuntimeModels;

/// <summary>Looks up everything that the models name, in the installed runtime and in the libraries that they know.</summary>
sealed class Declarations
{
    static readonly string[] Libraries = [typeof(Assert).Assembly.Location, typeof(Spec).Assembly.Location];

    static readonly string[] Searched =
    [
        TypeSystem.CoreName,
        "System.Diagnostics.TraceSource",
        .. Libraries.Select(path => Path.GetFileNameWithoutExtension(path)),
    ];

    readonly TypeSystem types = new(new([], [.. Libraries.Select(path => new AssemblyFile(path, false))], null));
    readonly ModelCatalog catalog;

    public Declarations() => catalog = new(types);

    public IEnumerable<(string Name, bool Resolves)> Replacements() =>
        catalog.All.Select(each => (each.Model.DisplayName, each.Replaced.Any(type => Replaces(each.Model, type))));

    public IEnumerable<(string Name, bool Resolves)> ReplacedTypes() =>
        catalog.All.SelectMany(each => each.Replaced).Distinct().Select(name => (name, Find(name) is not null));

    /// <summary>A <c>[Calls]</c> or a <c>[Field]</c> that names nothing throws.</summary>
    public IEnumerable<(string Name, bool Resolves)> Externs() =>
        from template in types.Assemblies.Find(AssemblyFinder.ModelsName).AllTypes
        from method in MethodsOf(template)
        where method is { HasBody: false, IsStatic: true }
        select (method.DisplayName, Resolves(method));

    bool Resolves(Method declaration) =>
        declaration.AttributeArguments("NativeAttribute") is null
            ? catalog.TargetOf(declaration) is not null || catalog.FieldOf(declaration) is not null
            : NativeMethods.Has(declaration.Name);

    bool Replaces(Method model, string type) =>
        Find(type) is { } template
        && MethodsOf(template)
            .Where(real => ModelCatalog.ModelNameOf(real.Name) == model.Name)
            .Any(real => catalog.ReplacementOf(real)?.Generic == model);

    TypeTemplate? Find(string name) =>
        Searched
            .Select(assembly => types.Assemblies.Find(assembly).FindType(name))
            .FirstOrDefault(found => found is not null);

    /// <summary>With <c>int</c> for each type parameter.</summary>
    IEnumerable<Method> MethodsOf(TypeTemplate template)
    {
        ClrType integer = types.Core("System.Int32");
        ClrType owner = template.With([.. Enumerable.Repeat(integer, template.Arity)]);
        return template
            .Definition.GetMethods()
            .Select(owner.MethodOf)
            .Select(method => method.With([.. Enumerable.Repeat(integer, method.Arity)]));
    }
}
