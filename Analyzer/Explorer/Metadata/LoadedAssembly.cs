using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace RgCheck.Explorer.Metadata;

/// <summary>The metadata and the IL of one assembly. Its code is only ever read.</summary>
sealed class LoadedAssembly
{
    readonly ConcurrentDictionary<TypeDefinitionHandle, TypeTemplate> templates = new();
    readonly Lazy<Dictionary<(string Namespace, string Name), EntityHandle>> topLevelTypes;

    public LoadedAssembly(TypeSystem types, PEReader file, CodeOwner owner, Symbols? symbols)
    {
        Types = types;
        File = file;
        Owner = owner;
        Symbols = symbols;
        Reader = file.GetMetadataReader(MetadataReaderOptions.None);
        Tokens = new(this);
        topLevelTypes = new(IndexTopLevelTypes);

        AssemblyDefinition definition = Reader.GetAssemblyDefinition();
        Name = Reader.GetString(definition.Name);
        Version = definition.Version;
        IsReferenceOnly = Attributes.Has(Reader, definition.GetCustomAttributes(), "ReferenceAssemblyAttribute");
    }

    public TypeSystem Types { get; }
    public PEReader File { get; }
    public MetadataReader Reader { get; }
    public Symbols? Symbols { get; }
    public TokenResolver Tokens { get; }
    public CodeOwner Owner { get; }
    public string Name { get; }
    public Version Version { get; }
    public bool IsReferenceOnly { get; }

    public IEnumerable<TypeTemplate> AllTypes => Reader.TypeDefinitions.Select(TemplateOf);

    public TypeTemplate TemplateOf(TypeDefinitionHandle handle) =>
        templates.GetOrAdd(handle, static (key, assembly) => new(assembly, key), this);

    /// <param name="fullName">A metadata name, such as <c>System.Threading.Lock+Scope</c>.</param>
    public TypeTemplate? FindType(string fullName)
    {
        string[] parts = fullName.Split('+');
        int dot = parts[0].LastIndexOf('.');
        TypeTemplate? type = FindType(parts[0][..Math.Max(dot, 0)], parts[0][(dot + 1)..]);
        foreach (string nested in parts.Skip(1))
            type = type?.FindNested(nested);

        return type;
    }

    /// <summary>A type that is not nested. It may be forwarded to another assembly.</summary>
    public TypeTemplate? FindType(string space, string name)
    {
        if (!topLevelTypes.Value.TryGetValue((space, name), out EntityHandle handle))
            return null;

        if (handle.Kind == HandleKind.TypeDefinition)
            return TemplateOf((TypeDefinitionHandle)handle);

        LoadedAssembly forwarded = Referenced((AssemblyReferenceHandle)handle);
        return forwarded == this ? null : forwarded.FindType(space, name);
    }

    public LoadedAssembly Referenced(AssemblyReferenceHandle handle) =>
        Types.Assemblies.Find(Reader.GetString(Reader.GetAssemblyReference(handle).Name));

    public string UserString(int token) => Reader.GetUserString(MetadataTokens.UserStringHandle(token & 0xFFFFFF));

    Dictionary<(string, string), EntityHandle> IndexTopLevelTypes()
    {
        Dictionary<(string, string), EntityHandle> index = [];
        foreach (TypeDefinitionHandle handle in Reader.TypeDefinitions)
        {
            TypeDefinition type = Reader.GetTypeDefinition(handle);
            if (!type.IsNested)
                index[(Reader.GetString(type.Namespace), Reader.GetString(type.Name))] = handle;
        }

        foreach (ExportedType type in Reader.ExportedTypes.Select(Reader.GetExportedType))
        {
            if (type.Implementation.Kind == HandleKind.AssemblyReference)
                index[(Reader.GetString(type.Namespace), Reader.GetString(type.Name))] = type.Implementation;
        }

        return index;
    }
}
