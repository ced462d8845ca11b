namespace RgCheck.Explorer.Metadata;

/// <summary>The names of types and members, as people read them.</summary>
static class TypeNames
{
    /// <summary>As in C#, with no namespace.</summary>
    public static string Short(ClrType type)
    {
        if (type.Template is not { } template)
            return type.Element!.Name + Suffix(type);

        if (type.Arguments.IsEmpty)
            return template.ShortName;

        return $"{template.ShortName}<{string.Join(", ", type.Arguments.Select(argument => argument.Name))}>";
    }

    /// <summary>What <see cref="System.Reflection.MemberInfo.Name"/> gives.</summary>
    public static string Reflected(ClrType type) =>
        type.Element is { } element ? Reflected(element) + Suffix(type) : type.Template?.Name ?? type.Name;

    /// <summary>What <see cref="Type.ToString"/> gives.</summary>
    public static string Qualified(ClrType type)
    {
        if (type.Element is { } element)
            return Qualified(element) + Suffix(type);

        string name = type.Template?.FullName ?? type.Name;
        return type.Arguments.IsEmpty ? name : $"{name}[{string.Join(",", type.Arguments.Select(Qualified))}]";
    }

    /// <summary>The compiler wraps the user's name in angle brackets: <c>&lt;Count&gt;k__BackingField</c>.</summary>
    public static string AsWritten(string metadataName)
    {
        string trimmed = metadataName.TrimStart('<');
        int end = trimmed.IndexOf('>', StringComparison.Ordinal);
        return metadataName.StartsWith('<') && end > 0 ? trimmed[..end] : metadataName;
    }

    public static ulong HashOf(ClrType type) => StableHash.Of(Qualified(type));

    static string Suffix(ClrType type) =>
        type.Form switch
        {
            TypeForm.Pointer => "*",
            TypeForm.ByRef => "&",
            _ => $"[{new string(',', type.Rank - 1)}]",
        };
}
