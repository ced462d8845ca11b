namespace RgCheck.Explorer.Traces;

/// <summary>Says which variable a location is.</summary>
static class VariableNames
{
    /// <summary>For where there is no source: <c>Task.m_stateFlags</c>, or <c>Int32[][2]</c>.</summary>
    public static string Of(Location location)
    {
        ObjectName name = location.Name;
        if (name.Type is not { } type)
            return "native memory";

        if (location.IsInAnnex)
            return type.Name;

        if (type.IsArray)
            return FormattableString.Invariant(
                $"{type.Name}[{(location.Offset - name.Shape.Start) / type.Element!.Size}]"
            );

        return location.Field() is { } field
            ? $"{field.Owner.Template!.ShortName}.{TypeNames.AsWritten(field.Name)}"
            : type.Name;
    }

    /// <summary>The declared type of the number, pointer or reference there, if that is known.</summary>
    public static ClrType? TypeAt(Location location)
    {
        (ClrType? type, int offset) = Outermost(location);
        while (type is { Scalar: Scalar.None })
        {
            Field? inner = type.Layout.FieldAt(offset) ?? type.Layout.Offsets.Keys.FirstOrDefault();
            offset = inner is null ? 0 : (offset - inner.Offset) % inner.Type.Size;
            type = inner?.Type;
        }

        return type?.Size == location.Size ? type : null;
    }

    static (ClrType? Type, int Offset) Outermost(Location location)
    {
        if (location is { IsInAnnex: false, Name.Type: { IsArray: true, Element: { } element } })
            return (element, (location.Offset - location.Name.Shape.Start) % element.Size);

        if (location.Field() is not { } field)
            return (null, 0);

        int boxHeader = field is { IsStatic: false, Owner.IsValueType: true } ? Layout.HeaderSize : 0;
        return (field.Type, location.Offset - boxHeader - field.Offset);
    }
}
