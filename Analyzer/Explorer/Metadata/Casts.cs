using System.Reflection;

namespace RgCheck.Explorer.Metadata;

/// <summary>The runtime's rules for which objects a variable of a type can hold.</summary>
sealed class Casts
{
    readonly ConcurrentDictionary<(ClrType Actual, ClrType Target), bool> known = new();

    /// <summary>Whether an object of the first type, boxed if it is a struct, is an instance of the second.</summary>
    public bool IsInstance(ClrType actual, ClrType target) =>
        actual == target
        || known.GetOrAdd((actual, target), static (key, casts) => casts.Decide(key.Actual, key.Target), this);

    /// <summary>Whether the two are one generic interface or delegate, with arguments that its variance allows.</summary>
    public bool IsVariantOf(ClrType actual, ClrType target)
    {
        if (
            actual.Template is not { } template
            || template != target.Template
            || actual.Arguments.Length != target.Arguments.Length
        )
            return false;

        return Enumerable
            .Range(0, actual.Arguments.Length)
            .All(at => Varies(template.VarianceOf(at), actual.Arguments[at], target.Arguments[at]));
    }

    /// <summary>Arrays of integers of one size, and of enums over them, can stand for each other.</summary>
    public bool ElementFits(ClrType actual, ClrType target)
    {
        if (actual == target)
            return true;

        if (actual.IsReference)
            return target.IsReference && IsInstance(actual, target);

        return IsInteger(actual)
            && IsInteger(target)
            && actual.Size == target.Size
            && IsNative(actual) == IsNative(target);
    }

    static bool IsNative(ClrType integer) => integer.TemplateName is "System.IntPtr" or "System.UIntPtr";

    static bool IsInteger(ClrType type) =>
        type.IsValueType
        && type.Scalar != Scalar.None
        && !type.Scalar.IsFloat()
        && type.TemplateName is not ("System.Boolean" or "System.Char");

    bool Decide(ClrType actual, ClrType target)
    {
        if (target.Absence is { } absence)
            throw new UnsupportedException(absence.Reason);

        if (target == actual.Types.Object || target.NullableOf == actual)
            return true;

        if (target.IsArray)
            return actual.Form == target.Form
                && actual.Rank == target.Rank
                && ElementFits(actual.Element!, target.Element!);

        if (target.IsInterface)
            return actual.AllInterfaces.Prepend(actual).Any(each => Implements(actual, each, target));

        return actual.BaseChain.Contains(target) || (target.IsDelegate && IsVariantOf(actual, target));
    }

    bool Implements(ClrType actual, ClrType implemented, ClrType target)
    {
        bool isOfVector =
            actual.Form == TypeForm.Vector && implemented.Template == target.Template && target.Arguments.Length == 1;
        return isOfVector ? ElementFits(actual.Element!, target.Arguments[0]) : IsVariantOf(implemented, target);
    }

    bool Varies(GenericParameterAttributes variance, ClrType actual, ClrType target)
    {
        if (actual == target)
            return true;

        if (!actual.IsReference || !target.IsReference)
            return false;

        return variance switch
        {
            GenericParameterAttributes.Covariant => IsInstance(actual, target),
            GenericParameterAttributes.Contravariant => IsInstance(target, actual),
            _ => false,
        };
    }
}
