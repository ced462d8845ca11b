using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Spinning;

/// <summary>The library members that a spin loop uses, by what they mean for the read that it spins on.</summary>
static class KnownMembers
{
    const string Threading = "System.Threading";

    /// <summary>Passes time or computes a back-off, and promises no order.</summary>
    public static bool IsIdle(ISymbol member) =>
        (member.ContainingType?.Name, member.Name) switch
        {
            ("Thread", "SpinWait" or "Yield" or "Sleep") or ("SpinWait", not "SpinUntil") => In(member, Threading),
            ("X86Base", "Pause") => In(member, "System.Runtime.Intrinsics.X86"),
            ("ArmBase", "Yield") => In(member, "System.Runtime.Intrinsics.Arm"),
            ("Math", "Min" or "Max") or ("TimeSpan", "FromMilliseconds" or "FromSeconds" or "FromTicks") => In(
                member,
                "System"
            ),
            _ => false,
        };

    /// <summary>No read is hoisted past this operation.</summary>
    public static bool IsBarrier(IOperation operation) =>
        operation switch
        {
            IInvocationOperation { TargetMethod: var method } => (method.ContainingType?.Name, method.Name)
                is
                    ("Volatile" or "Interlocked", _)
                    or
                    ("Thread", "MemoryBarrier" or "VolatileRead" or "VolatileWrite")
                && In(method, Threading),
            _ => FieldOf(operation) is { IsVolatile: true },
        };

    /// <summary>Depends on nothing but its receiver.</summary>
    public static bool IsPure(IPropertySymbol property) =>
        (property.ContainingType?.Name, property.Name)
            is
                ("Array" or "String" or "Span" or "ReadOnlySpan", "Length")
                or
                ("Nullable", "HasValue")
        && In(property, "System");

    public static bool IsSpanElement(IPropertySymbol property) =>
        property is { IsIndexer: true, ContainingType.Name: "Span" or "ReadOnlySpan" } && In(property, "System");

    public static IFieldSymbol? FieldOf(IOperation operation) =>
        operation switch
        {
            IFieldReferenceOperation reference => reference.Field.OriginalDefinition,
            IPropertyReferenceOperation reference => TrivialProperty.Of(reference)?.Field,
            _ => null,
        };

    static bool In(ISymbol member, string space) => member.ContainingType.IsNamed(space, member.ContainingType.Name);
}
