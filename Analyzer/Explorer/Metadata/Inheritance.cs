using System.Reflection.Metadata;

namespace RgCheck.Explorer.Metadata;

/// <summary>What a type's declaration says that it implements and overrides.</summary>
static class Inheritance
{
    static readonly string[] VectorInterfaces =
    [
        "System.Collections.Generic.IList`1",
        "System.Collections.Generic.IReadOnlyList`1",
    ];

    public static ClrType[] DeclaredInterfacesOf(ClrType type) =>
        [.. Listed(type).SelectMany(listed => listed.DeclaredInterfaces.Prepend(listed)).Distinct()];

    /// <summary>The methods that the type overrides or implements by naming them, each with its own method that does.</summary>
    public static ImmutableArray<(Method Declaration, Method Body)> ExplicitOverridesOf(ClrType type, string methodName)
    {
        if (type.Template is not { } template)
            return [];

        MetadataReader reader = template.Assembly.Reader;
        TokenResolver tokens = template.Assembly.Tokens;
        var overrides = template
            .Definition.GetMethodImplementations()
            .Select(reader.GetMethodImplementation)
            .Where(each => reader.StringComparer.Equals(NameOf(reader, each.MethodDeclaration), methodName));
        return
        [
            .. overrides.Select(each =>
                (tokens.Method(each.MethodDeclaration, type.Context), BodyOf(type, each.MethodBody))
            ),
        ];
    }

    static Method BodyOf(ClrType type, EntityHandle body) =>
        body.Kind == HandleKind.MethodDefinition
            ? type.MethodOf((MethodDefinitionHandle)body)
            : type.Template!.Assembly.Tokens.Method(body, type.Context);

    static StringHandle NameOf(MetadataReader reader, EntityHandle method) =>
        method.Kind == HandleKind.MethodDefinition
            ? reader.GetMethodDefinition((MethodDefinitionHandle)method).Name
            : reader.GetMemberReference((MemberReferenceHandle)method).Name;

    static IEnumerable<ClrType> Listed(ClrType type)
    {
        if (type.Form == TypeForm.Vector)
            return VectorInterfaces.Select(name => type.Types.Core(name, type.Element!));

        if (type.Template is not { } template)
            return [];

        MetadataReader reader = template.Assembly.Reader;
        return template
            .Definition.GetInterfaceImplementations()
            .Select(handle =>
                template.Assembly.Tokens.Type(reader.GetInterfaceImplementation(handle).Interface, type.Context)
            );
    }
}
