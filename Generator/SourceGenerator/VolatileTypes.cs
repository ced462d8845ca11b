using Microsoft.CodeAnalysis;

namespace RgCheck.SourceGenerator;

/// <summary>The types of location that <c>Volatile.Read</c> and <c>Volatile.Write</c> take.</summary>
public static class VolatileTypes
{
    public static bool HasOneWayBarriers(Compilation compilation) =>
        compilation
            .GetTypeByMetadataName("System.Threading.Volatile")
            ?.GetMembers("ReadBarrier")
            .Any(member => member.DeclaredAccessibility == Accessibility.Public) == true;

    /// <summary>There is no overload for <c>char</c>, enums or pointers, although a field of these may be <c>volatile</c>.</summary>
    public static bool Supports(ITypeSymbol type) =>
        type is { IsReferenceType: true, TypeKind: not (TypeKind.Error or TypeKind.Dynamic) }
        || type.SpecialType
            is SpecialType.System_Boolean
                or SpecialType.System_SByte
                or SpecialType.System_Byte
                or SpecialType.System_Int16
                or SpecialType.System_UInt16
                or SpecialType.System_Int32
                or SpecialType.System_UInt32
                or SpecialType.System_Int64
                or SpecialType.System_UInt64
                or SpecialType.System_IntPtr
                or SpecialType.System_UIntPtr
                or SpecialType.System_Single
                or SpecialType.System_Double;
}
