namespace RgCheck.RuntimeModels.Reflection;

/// <summary>
/// xunit's comparisons run as they are. Only the text of a failure is cut short, since xunit makes that by reflecting on
/// every field of the values, and no report shows it.
/// </summary>
[Replaces("Xunit.Sdk.ArgumentFormatter", "Xunit.Internal.AssertHelper")]
static class XunitMessages
{
    public static string Format(object? value, int depth) =>
        value switch
        {
            null => "null",
            Type type => type.ToString(),
            _ => value.GetType().Name,
        };

    public static bool IsCompilerGenerated(Type type) => type.Name.StartsWith('<');

    public static string FormatTypeName(Type type, bool fullTypeName) => type.Name;
}
