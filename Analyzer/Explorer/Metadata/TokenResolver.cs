using System.Reflection.Metadata;

namespace RgCheck.Explorer.Metadata;

/// <summary>Finds the types, methods and fields that the tokens in one assembly's IL name.</summary>
sealed class TokenResolver(LoadedAssembly assembly)
{
    readonly ConcurrentDictionary<TypeReferenceHandle, ClrType> referencedTypes = new();
    readonly ConcurrentDictionary<(MemberReferenceHandle, ClrType Owner), Method> referencedMethods = new();

    public SignatureTypes Signatures { get; } = new(assembly);

    MetadataReader Reader => assembly.Reader;

    public ClrType Type(EntityHandle token, GenericContext context) =>
        token.Kind switch
        {
            HandleKind.TypeDefinition => assembly.TemplateOf((TypeDefinitionHandle)token).Plain,
            HandleKind.TypeReference => Referenced((TypeReferenceHandle)token, isStruct: false),
            HandleKind.TypeSpecification => Reader
                .GetTypeSpecification((TypeSpecificationHandle)token)
                .DecodeSignature(Signatures, context),
            _ => throw new BadImageFormatException("A token names no type."),
        };

    public ClrType Referenced(TypeReferenceHandle handle, bool isStruct) =>
        referencedTypes.TryGetValue(handle, out ClrType? known)
            ? known
            : referencedTypes.GetOrAdd(handle, FindReferenced(handle, isStruct));

    public Field Field(EntityHandle token, GenericContext context)
    {
        if (token.Kind == HandleKind.FieldDefinition)
        {
            var handle = (FieldDefinitionHandle)token;
            ClrType owner = assembly.TemplateOf(Reader.GetFieldDefinition(handle).GetDeclaringType()).Plain;
            return owner.Fields.First(field => field.Handle == handle);
        }

        MemberReference reference = Reader.GetMemberReference((MemberReferenceHandle)token);
        return Type(reference.Parent, context).FieldNamed(Reader.GetString(reference.Name));
    }

    public Method Method(EntityHandle token, GenericContext context)
    {
        switch (token.Kind)
        {
            case HandleKind.MethodDefinition:
                var handle = (MethodDefinitionHandle)token;
                return assembly
                    .TemplateOf(Reader.GetMethodDefinition(handle).GetDeclaringType())
                    .Plain.MethodOf(handle);
            case HandleKind.MethodSpecification:
                MethodSpecification generic = Reader.GetMethodSpecification((MethodSpecificationHandle)token);
                return Method(generic.Method, context).With(generic.DecodeSignature(Signatures, context));
            default:
                var reference = (MemberReferenceHandle)token;
                ClrType owner = Type(Reader.GetMemberReference(reference).Parent, context);
                return referencedMethods.GetOrAdd((reference, owner), key => FindMethod(key.Item1, key.Owner));
        }
    }

    /// <summary>The methods of a multi-dimensional array have no metadata, so a call of one is known by its name.</summary>
    public (ClrType Array, string Name)? ArrayMethod(EntityHandle token, GenericContext context)
    {
        if (token.Kind != HandleKind.MemberReference)
            return null;

        MemberReference reference = Reader.GetMemberReference((MemberReferenceHandle)token);
        if (reference.Parent.Kind != HandleKind.TypeSpecification)
            return null;

        ClrType owner = Type(reference.Parent, context);
        return owner.IsArray ? (owner, Reader.GetString(reference.Name)) : null;
    }

    public bool IsField(EntityHandle token) =>
        token.Kind == HandleKind.FieldDefinition
        || (
            token.Kind == HandleKind.MemberReference
            && Reader.GetMemberReference((MemberReferenceHandle)token).GetKind() == MemberReferenceKind.Field
        );

    ClrType FindReferenced(TypeReferenceHandle handle, bool isStruct)
    {
        TypeReference reference = Reader.GetTypeReference(handle);
        string name = Reader.GetString(reference.Name);
        try
        {
            TypeTemplate? template = FindInScope(
                reference.ResolutionScope,
                Reader.GetString(reference.Namespace),
                name
            );
            return template?.Plain
                ?? throw new UnsupportedException(
                    $"the type '{name}' that '{assembly.Name}' uses is not there; {TypeSystem.VersionAdvice}"
                );
        }
        catch (UnsupportedException missing)
        {
            return assembly.Types.Missing(name, missing.Message, isStruct);
        }
    }

    TypeTemplate? FindInScope(EntityHandle scope, string space, string name)
    {
        if (scope.Kind == HandleKind.AssemblyReference)
            return assembly.Referenced((AssemblyReferenceHandle)scope).FindType(space, name);

        if (scope.Kind != HandleKind.TypeReference)
            return assembly.FindType(space, name);

        ClrType outer = Referenced((TypeReferenceHandle)scope, isStruct: false);
        return outer.Absence is { } absence
            ? throw new UnsupportedException(absence.Reason)
            : outer.Template!.FindNested(name);
    }

    Method FindMethod(MemberReferenceHandle handle, ClrType owner)
    {
        MemberReference reference = Reader.GetMemberReference(handle);
        string name = Reader.GetString(reference.Name);
        MethodSignature<ClrType> wanted = reference.DecodeMethodSignature(Signatures, GenericContext.Open);
        foreach (ClrType type in owner.BaseChain)
        {
            if (type.Absence is { } absence)
                throw new UnsupportedException(absence.Reason);

            if (type.MethodsNamed(name).FirstOrDefault(method => method.IsDeclaredAs(wanted)) is { } found)
                return found;
        }

        throw new UnsupportedException(
            $"'{owner.Name}' has no such method '{name}' as '{assembly.Name}' calls; {TypeSystem.VersionAdvice}"
        );
    }
}
