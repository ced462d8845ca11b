using System.Reflection.Metadata;

namespace RgCheck.Explorer.Metadata;

/// <summary>Turns the parts of a signature into types.</summary>
sealed class SignatureTypes(LoadedAssembly assembly) : ISignatureTypeProvider<ClrType, GenericContext>
{
    TypeSystem Types => assembly.Types;

    public ClrType GetPrimitiveType(PrimitiveTypeCode typeCode) => Types.Core($"System.{typeCode}");

    public ClrType GetTypeFromDefinition(MetadataReader reader, TypeDefinitionHandle handle, byte rawTypeKind) =>
        assembly.TemplateOf(handle).Plain;

    public ClrType GetTypeFromReference(MetadataReader reader, TypeReferenceHandle handle, byte rawTypeKind) =>
        assembly.Tokens.Referenced(handle, isStruct: rawTypeKind == (byte)SignatureTypeKind.ValueType);

    public ClrType GetTypeFromSpecification(
        MetadataReader reader,
        GenericContext genericContext,
        TypeSpecificationHandle handle,
        byte rawTypeKind
    ) => reader.GetTypeSpecification(handle).DecodeSignature(this, genericContext);

    public ClrType GetGenericInstantiation(ClrType genericType, ImmutableArray<ClrType> typeArguments) =>
        genericType.Template?.With(typeArguments) ?? genericType;

    public ClrType GetGenericTypeParameter(GenericContext genericContext, int index) =>
        index < genericContext.OfType.Length ? genericContext.OfType[index] : Types.Parameter(index, ofMethod: false);

    public ClrType GetGenericMethodParameter(GenericContext genericContext, int index) =>
        index < genericContext.OfMethod.Length
            ? genericContext.OfMethod[index]
            : Types.Parameter(index, ofMethod: true);

    public ClrType GetSZArrayType(ClrType elementType) => elementType.Vector;

    public ClrType GetArrayType(ClrType elementType, ArrayShape shape) => elementType.MultiArray(shape.Rank);

    public ClrType GetPointerType(ClrType elementType) => elementType.Pointer;

    public ClrType GetByReferenceType(ClrType elementType) => elementType.ByRef;

    public ClrType GetFunctionPointerType(MethodSignature<ClrType> signature) => Types.Core("System.Void").Pointer;

    public ClrType GetModifiedType(ClrType modifier, ClrType unmodifiedType, bool isRequired) => unmodifiedType;

    public ClrType GetPinnedType(ClrType elementType) => elementType;
}
