using Microsoft.CodeAnalysis;

namespace RgCheck.SourceGenerator;

/// <summary>Source text as a message quotes it: on one short line.</summary>
public static class Excerpt
{
    const int Longest = 80;

    public static string Of(SyntaxNode syntax) => Of(syntax.ToString());

    public static string Of(string text)
    {
        string line = string.Join(" ", text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return line.Length <= Longest ? line : line.Substring(0, Longest - 3) + "...";
    }
}
