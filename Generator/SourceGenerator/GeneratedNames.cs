using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace RgCheck.SourceGenerator;

/// <summary>The names of a type's generated files, by which the analyzer finds them.</summary>
public static class GeneratedNames
{
    static readonly Regex ClausesPattern = new(@"\.[0-9a-f]{8}\.Clauses[0-9]+\.g\.cs$");

    public static string Conditions(INamedTypeSymbol type) => Stem(type) + ".Conditions.g.cs";

    public static string Clauses(INamedTypeSymbol type, int declaration) =>
        $"{Stem(type)}.Clauses{declaration.ToString(CultureInfo.InvariantCulture)}.g.cs";

    /// <summary>Whether the file holds the clauses of some type.</summary>
    public static bool IsClauses(string file) => ClausesPattern.IsMatch(file);

    // File names ignore case and allow few characters, so a hash of the full name keeps them apart.
    static string Stem(INamedTypeSymbol type)
    {
        uint hash = 2166136261;
        for (ISymbol? part = type; part is not (null or IModuleSymbol); part = part.ContainingSymbol)
            hash = (part.MetadataName + ".").Aggregate(hash, (sum, letter) => (sum ^ letter) * 16777619);
        return $"{string.Concat(type.Name.Take(64).Select(letter => letter < 128 ? letter : '_'))}.{hash.ToString("x8", CultureInfo.InvariantCulture)}";
    }
}
