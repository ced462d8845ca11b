using System.Reflection;
using System.Reflection.Metadata;

namespace RgCheck.Explorer.Metadata;

/// <summary>A field of an instantiated type.</summary>
sealed class Field(ClrType owner, FieldDefinitionHandle handle) : Identity
{
    public ClrType Owner => owner;
    public FieldDefinitionHandle Handle => handle;
    public FieldDefinition Definition => Assembly.Reader.GetFieldDefinition(handle);

    public string Name => field ??= Assembly.Reader.GetString(Definition.Name);
    public ClrType Type => field ??= Definition.DecodeSignature(Assembly.Tokens.Signatures, owner.Context);

    public bool IsStatic => Has(FieldAttributes.Static);
    public bool IsConstant => Has(FieldAttributes.Literal);
    public bool IsReadOnly => Has(FieldAttributes.InitOnly);

    /// <summary>Whether its bytes are in the assembly's file, as those of an array's initializer are.</summary>
    public bool HasData => Has(FieldAttributes.HasFieldRVA);

    public bool IsThreadStatic =>
        IsStatic && Attributes.Has(Assembly.Reader, Definition.GetCustomAttributes(), "ThreadStaticAttribute");

    /// <summary>Whether the user has said that no two threads may race on it.</summary>
    public bool IsGuarded =>
        Attributes.HasAnnotation(Assembly.Reader, Definition.GetCustomAttributes(), "GuardedByAttribute");

    /// <summary>From the start of the object, the struct or the type's statics.</summary>
    public int Offset => (IsStatic ? owner.StaticLayout : owner.Layout).OffsetOf(this);

    public ImmutableArray<byte> Data =>
        Assembly.File.GetSectionData(Definition.GetRelativeVirtualAddress()).GetContent(0, Type.Size);

    /// <summary>The value of an enum's member.</summary>
    public long ConstantBits
    {
        get
        {
            Constant constant = Assembly.Reader.GetConstant(Definition.GetDefaultValue());
            byte[] bytes = new byte[Scalars.WordSize];
            Assembly.Reader.GetBlobContent(constant.Value).CopyTo(bytes);
            return owner.Scalar.Extend(BitConverter.ToInt64(bytes));
        }
    }

    LoadedAssembly Assembly => owner.Template!.Assembly;

    bool Has(FieldAttributes flag) => (Definition.Attributes & flag) != 0;
}
