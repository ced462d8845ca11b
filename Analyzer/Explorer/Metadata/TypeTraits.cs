namespace RgCheck.Explorer.Metadata;

/// <summary>What a type's base class says about it.</summary>
sealed record TypeTraits(ClrType? Base, bool IsValueType, Scalar Scalar)
{
    /// <summary>Whether it is <c>Task</c> or derives from it.</summary>
    public bool IsTask { get; private init; }

    public static TypeTraits Of(ClrType type)
    {
        if (type.IsArray)
            return new(type.Types.Core("System.Array"), false, Scalar.Reference);

        if (type.Absence is { IsStruct: var isStruct })
            return new(null, isStruct, isStruct ? Scalar.None : Scalar.Reference);

        if (type.Template is not { } template)
            return new(null, false, Scalar.Int64);

        ClrType? parent = template.Definition.BaseType.IsNil
            ? null
            : template.Assembly.Tokens.Type(template.Definition.BaseType, type.Context);
        if (parent?.TemplateName == "System.Enum")
            return new(parent, true, type.Fields.First(each => !each.IsStatic).Type.Scalar);

        bool isValueType = parent?.TemplateName == "System.ValueType" && template.FullName != "System.Enum";
        Scalar scalar = isValueType ? PrimitiveScalar(template.FullName) : Scalar.Reference;
        return new(parent, isValueType, scalar)
        {
            IsTask = template.FullName == TypeSystem.TaskName || parent is { IsTask: true },
        };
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
