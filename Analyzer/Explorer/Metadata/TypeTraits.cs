namespace RgCheck.Explorer.Metadata;

/// <summary>What a type's base class says about it.</summary>
sealed record TypeTraits(ClrType? Base, bool IsValueType, Scalar Scalar, ulong Hash)
{
    public static TypeTraits Of(ClrType type)
    {
        ulong hash = HashOf(type);
        if (type.IsArray)
            return new(type.Types.Core("System.Array"), false, Scalar.Reference, hash);

        if (type.Absence is { IsStruct: var isStruct })
            return new(null, isStruct, isStruct ? Scalar.None : Scalar.Reference, hash);

        if (type.Template is not { } template)
            return new(null, false, Scalar.Int64, hash);

        ClrType? parent = template.Definition.BaseType.IsNil
            ? null
            : template.Assembly.Tokens.Type(template.Definition.BaseType, type.Context);
        if (parent?.TemplateName == "System.Enum")
            return new(parent, true, type.Fields.First(each => !each.IsStatic).Type.Scalar, hash);

        bool isValueType = parent?.TemplateName == "System.ValueType" && template.FullName != "System.Enum";
        return new(parent, isValueType, isValueType ? PrimitiveScalar(template.FullName) : Scalar.Reference, hash);
    }

    static ulong HashOf(ClrType type)
    {
        ulong hash = StableHash.Of(type.Template?.FullName ?? type.Name);
        return type.Arguments.Aggregate(hash, (sum, argument) => StableHash.Combine(sum, (long)argument.Hash));
    }

    static Scalar PrimitiveScalar(string name) =>
        name switch
        {
            "System.SByte" => Scalar.Int8,
            "System.Byte" or "System.Boolean" => Scalar.UInt8,
            "System.Int16" => Scalar.Int16,
            "System.UInt16" or "System.Char" => Scalar.UInt16,
            "System.Int32" or "System.UInt32" => Scalar.Int32,
            "System.Int64" or "System.UInt64" or "System.IntPtr" or "System.UIntPtr" => Scalar.Int64,
            "System.Single" => Scalar.Single,
            "System.Double" => Scalar.Double,
            _ => Scalar.None,
        };
}
