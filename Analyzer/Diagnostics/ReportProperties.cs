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

    public static string Write(IEnumerable<Step> trace) =>
        string.Join(
            "\n",
            trace.Select(step =>
                FormattableString.Invariant(
                    $"{step.Thread}\t{step.Action}\t{step.Span.Line}\t{step.Ahead}\t{step.Overtakes}\t{step.Repeats}"
                )
            )
        );

    /// <summary>Of each step's span, only the line is kept.</summary>
    public static Step[] Read(string lanes) =>
        [
            .. lanes
                .Split('\n')
                .Select(line => line.Split('\t'))
                .Select(parts => new Step(
                    new("", 0, 0, Number(parts[2])),
                    parts[0],
                    parts[1],
                    parts[3],
                    parts[4] == "" ? null : Number(parts[4]),
                    bool.Parse(parts[5])
                )),
        ];

    static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
