using System.Globalization;
using Microsoft.CodeAnalysis;
using RgCheck.Engine;

namespace RgCheck.Diagnostics;

/// <summary>What a diagnostic carries for tools that show it.</summary>
public static class ReportProperties
{
    /// <summary>The verified type or the scenario that it is about.</summary>
    public const string Type = "type";

    /// <summary>A failing execution, one step to a line.</summary>
    public const string Trace = "trace";

    /// <summary>The same steps, taken apart.</summary>
    public const string Lanes = "lanes";

    public static ImmutableDictionary<string, string?> About(ITypeSymbol type) =>
        ImmutableDictionary<string, string?>.Empty.Add(Type, type.OriginalDefinition.ToDisplayString());

    public static string Write(IEnumerable<Step> trace) => string.Join("\n", trace.Select(WriteStep));

    /// <summary>A step's span is not kept, only its words for where it is.</summary>
    public static Step[] Read(string lanes) => [.. lanes.Split('\n').Select(line => ReadStep(line.Split('\t')))];

    static string WriteStep(Step step)
    {
        string?[] parts =
        [
            step.Thread,
            step.Action,
            step.Where,
            step.Ahead,
            step.Overtakes?.ToString(CultureInfo.InvariantCulture),
            step.Repeats.ToString(),
            step.IsFailure.ToString(),
        ];
        return string.Join("\t", parts.Select(part => OneLine(part ?? "")));
    }

    static Step ReadStep(string[] parts)
    {
        int? overtakes = parts[4] == "" ? null : int.Parse(parts[4], CultureInfo.InvariantCulture);
        return new(new("", 0, 0, 0), parts[0], parts[1], parts[3], overtakes, bool.Parse(parts[5]))
        {
            Where = parts[2],
            IsFailure = bool.Parse(parts[6]),
        };
    }

    /// <summary>A value or a thread's name comes from the explored code, and may hold any character.</summary>
    internal static string OneLine(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
