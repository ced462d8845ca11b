using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Spinning;

/// <summary>The library members that a spin loop uses, by what they mean for the read that it spins on.</summary>
static class KnownMembers
{
    const string Threading = "System.Threading";

    /// <summary>The value of <c>Ordering.Full</c>.</summary>
    const int FullOrdering = 3;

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

    /// <summary>No read is hoisted past this operation. A volatile read may be deleted, unless its value is used.</summary>
    public static bool IsBarrier(IOperation operation)
    {
        bool orders = operation is IInvocationOperation call
            ? IsAtomic(call.TargetMethod)
            : FieldOf(operation) is { IsVolatile: true };
        bool onlyReads = operation is not IInvocationOperation invocation || IsAtomicRead(invocation);
        return orders && !(onlyReads && new UnusedValues().IsUnused(operation));
    }

    /// <summary>An access or a fence of the library.</summary>
    public static bool IsAtomic(IMethodSymbol method) =>
        (method.ContainingType?.Name, method.Name) switch
        {
            ("Volatile" or "Interlocked", _) => In(method, Threading),
            ("Thread", "MemoryBarrier" or "VolatileRead" or "VolatileWrite") => In(method, Threading),
            ("Atomic", _) => In(method, "RgCheck"),
            _ => false,
        };

    /// <summary>A read of the library that comes with no fence.</summary>
    public static bool IsAtomicRead(IInvocationOperation call) =>
        (call.TargetMethod.ContainingType?.Name, call.TargetMethod.Name) switch
        {
            ("Volatile", "Read") or ("Thread", "VolatileRead") => In(call.TargetMethod, Threading),
            ("Atomic", "Read") => In(call.TargetMethod, "RgCheck") && call.Arguments.Any(IsOrderingBelowFull),
            _ => false,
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

    static bool IsOrderingBelowFull(IArgumentOperation argument) =>
        argument.Parameter?.Type.Name == "Ordering" && argument.Value.ConstantValue.Value is int and not FullOrdering;

    static bool In(ISymbol member, string space) => member.ContainingType.IsNamed(space, member.ContainingType.Name);
}
