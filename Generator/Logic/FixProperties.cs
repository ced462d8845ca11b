using System.Globalization;
using RgCheck.Logic.Memory;

namespace RgCheck.Logic;

/// <summary>What a diagnostic tells its code fix, so that a fix never needs the solver.</summary>
public static class FixProperties
{
    /// <summary>Holds every barrier that the type needs, one to a line. Files are named by their syntax tree's path.</summary>
    public const string Barriers = "barriers";

    /// <summary>Present on an RG0002 that sits on the name of a type which, with the types around it, must be partial.</summary>
    public const string MissingPartial = "missingPartial";

    public static string Write(IEnumerable<BarrierEdit> barriers) =>
        string.Join(
            "\n",
            barriers.Select(b =>
                FormattableString.Invariant(
                    $"{b.Kind} {b.Placement} {b.Span.Start} {b.Span.Length} {b.Span.Line} {Uri.EscapeDataString(b.Span.File)}"
                )
            )
        );

    public static ImmutableArray<BarrierEdit> Read(string text) =>
        [.. text.Split(['\n'], StringSplitOptions.RemoveEmptyEntries).Select(line => ReadOne(line.Split(' ')))];

    static BarrierEdit ReadOne(string[] words) =>
        new(
            (BarrierKind)Enum.Parse(typeof(BarrierKind), words[0]),
            (Placement)Enum.Parse(typeof(Placement), words[1]),
            new SourceSpan(Uri.UnescapeDataString(words[5]), Number(words[2]), Number(words[3]), Number(words[4]))
        );

    static int Number(string word) => int.Parse(word, CultureInfo.InvariantCulture);
}
