using System.Globalization;

namespace RgCheck.Explorer.Traces;

/// <summary>Puts the values of one trace into words. Objects of each type are numbered as they first appear.</summary>
sealed class ValueTexts
{
    readonly Dictionary<ObjectName, string> objects = [];
    readonly Dictionary<string, int> counts = [];

    public string Of(Value value, Location location)
    {
        if (value.Object is { } name)
            return value.Kind == ValueKind.Object ? NameOf(name) : NameOf(name) + OffsetIn(name, value);

        return value.Kind switch
        {
            ValueKind.Number => Number(value.Bits, VariableNames.TypeAt(location)),
            ValueKind.Freed => "'freed'",
            ValueKind.Handle => "a method",
            _ => "any value",
        };
    }

    static string OffsetIn(ObjectName name, Value address)
    {
        long offset = address.Bits - name.Address - name.Shape.Start;
        return offset == 0 ? "" : FormattableString.Invariant($"+{offset}");
    }

    static string Number(long bits, ClrType? type)
    {
        if (
            type is { IsEnum: true }
            && type.Fields.FirstOrDefault(field => field.IsConstant && field.ConstantBits == type.Scalar.Extend(bits))
                is { } member
        )
            return member.Name;

        if (type is { IsValueType: false } && bits == 0)
            return "null";

        return type?.TemplateName switch
        {
            "System.Boolean" => bits == 0 ? "false" : "true",
            "System.UInt32" => ((uint)bits).ToString(CultureInfo.InvariantCulture),
            "System.UInt64" or "System.UIntPtr" => ((ulong)bits).ToString(CultureInfo.InvariantCulture),
            "System.Single" => BitConverter.Int32BitsToSingle((int)bits).ToString(CultureInfo.InvariantCulture),
            "System.Double" => BitConverter.Int64BitsToDouble(bits).ToString(CultureInfo.InvariantCulture),
            _ => (type?.Scalar.Extend(bits) ?? bits).ToString(CultureInfo.InvariantCulture),
        };
    }

    string NameOf(ObjectName name)
    {
        if (objects.TryGetValue(name, out string? known))
            return known;

        string kind = name.Type?.Name ?? "block";
        counts[kind] = counts.GetValueOrDefault(kind) + 1;
        objects[name] = FormattableString.Invariant($"{kind}#{counts[kind]}");
        return objects[name];
    }
}
