using System.Reflection.Metadata;

namespace RgCheck.Explorer.Metadata;

/// <summary>Reads custom attributes by the simple names of their classes, without loading those.</summary>
static class Attributes
{
    public static bool Has(MetadataReader reader, CustomAttributeHandleCollection attributes, string name) =>
        ArgumentsOf(reader, attributes, name) is not null;

    /// <summary>Whether one of RgCheck's own attributes is there. Other libraries use some of their names.</summary>
    public static bool HasAnnotation(MetadataReader reader, CustomAttributeHandleCollection attributes, string name) =>
        attributes.Any(handle =>
            NameOf(reader, handle) is var type && Is(reader, type.Name, name) && Is(reader, type.Namespace, "RgCheck")
        );

    /// <summary>The encoded arguments of the first attribute of that name.</summary>
    public static BlobReader? ArgumentsOf(
        MetadataReader reader,
        CustomAttributeHandleCollection attributes,
        string name
    )
    {
        foreach (CustomAttributeHandle handle in attributes)
        {
            if (!Is(reader, NameOf(reader, handle).Name, name))
                continue;

            BlobReader arguments = reader.GetBlobReader(reader.GetCustomAttribute(handle).Value);
            const int prologSize = 2;
            arguments.Offset = prologSize;
            return arguments;
        }

        return null;
    }

    static bool Is(MetadataReader reader, StringHandle text, string expected) =>
        reader.StringComparer.Equals(text, expected);

    static (StringHandle Namespace, StringHandle Name) NameOf(MetadataReader reader, CustomAttributeHandle attribute)
    {
        EntityHandle constructor = reader.GetCustomAttribute(attribute).Constructor;
        EntityHandle owner =
            constructor.Kind == HandleKind.MethodDefinition
                ? reader.GetMethodDefinition((MethodDefinitionHandle)constructor).GetDeclaringType()
                : reader.GetMemberReference((MemberReferenceHandle)constructor).Parent;
        switch (owner.Kind)
        {
            case HandleKind.TypeDefinition:
                TypeDefinition definition = reader.GetTypeDefinition((TypeDefinitionHandle)owner);
                return (definition.Namespace, definition.Name);
            case HandleKind.TypeReference:
                TypeReference reference = reader.GetTypeReference((TypeReferenceHandle)owner);
                return (reference.Namespace, reference.Name);
            default:
                return default;
        }
    }
}
