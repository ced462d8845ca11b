using System.Reflection;
using System.Reflection.Metadata;

namespace RgCheck.Explorer.Metadata;

/// <summary>A type as its assembly declares it, before any type arguments are put in.</summary>
sealed class TypeTemplate
{
    readonly ConcurrentDictionary<TypeList, ClrType> instances = new();

    public TypeTemplate(LoadedAssembly assembly, TypeDefinitionHandle handle)
    {
        Assembly = assembly;
        Definition = assembly.Reader.GetTypeDefinition(handle);
        Name = assembly.Reader.GetString(Definition.Name);
        Outer = Definition.IsNested ? assembly.TemplateOf(Definition.GetDeclaringType()) : null;
        Namespace = Outer?.Namespace ?? assembly.Reader.GetString(Definition.Namespace);
        string prefix = Namespace == "" ? "" : Namespace + ".";
        FullName = Outer is null ? prefix + Name : $"{Outer.FullName}+{Name}";
        Arity = Definition.GetGenericParameters().Count;
    }

    public LoadedAssembly Assembly { get; }
    public TypeDefinition Definition { get; }
    public TypeTemplate? Outer { get; }
    public string Name { get; }
    public string Namespace { get; }

    /// <summary>The metadata name, such as <c>System.Collections.Generic.List`1+Enumerator</c>.</summary>
    public string FullName { get; }

    public int Arity { get; }

    public bool IsInterface => Has(TypeAttributes.Interface);

    public bool IsPublic =>
        (Definition.Attributes & TypeAttributes.VisibilityMask) is TypeAttributes.Public or TypeAttributes.NestedPublic
        && Outer?.IsPublic != false;

    /// <summary>The type with no arguments. For a generic one that is its definition, as in <c>typeof(List&lt;&gt;)</c>.</summary>
    public ClrType Plain => field ??= With([]);

    public ILookup<string, MethodDefinitionHandle> MethodsByName =>
        field ??= Definition
            .GetMethods()
            .ToLookup(handle => Assembly.Reader.GetString(Assembly.Reader.GetMethodDefinition(handle).Name));

    /// <summary>The name without its count of type parameters. Code that the compiler moved out is named for the type around it.</summary>
    public string ShortName => Name.StartsWith('<') && Outer is not null ? Outer.ShortName : Name.Split('`')[0];

    public bool Has(TypeAttributes flag) => (Definition.Attributes & flag) != 0;

    public bool HasAttribute(string name) => Attributes.Has(Assembly.Reader, Definition.GetCustomAttributes(), name);

    public ClrType With(ImmutableArray<ClrType> arguments) =>
        instances.GetOrAdd(new(arguments), static (list, template) => new(template, list.Types), this);

    public TypeTemplate? FindNested(string name) =>
        Definition.GetNestedTypes().Select(Assembly.TemplateOf).FirstOrDefault(nested => nested.Name == name);

    public GenericParameterAttributes VarianceOf(int position) =>
        Assembly.Reader.GetGenericParameter(Definition.GetGenericParameters()[position]).Attributes
        & GenericParameterAttributes.VarianceMask;
}

/// <summary>Type arguments, as a key.</summary>
readonly record struct TypeList(ImmutableArray<ClrType> Types)
{
    public bool Equals(TypeList other) => Types.SequenceEqual(other.Types);

    public override int GetHashCode() => Types.Aggregate(0, (hash, type) => HashCode.Combine(hash, type.Id));
}
