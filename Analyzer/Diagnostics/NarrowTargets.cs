using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Logic;

namespace RgCheck.Diagnostics;

/// <summary>RG0009: both engines take a process to be 64-bit, so their verdicts do not cover a project that targets 32 bits.</summary>
static class NarrowTargets
{
    /// <summary>The 32-bit architectures, as runtime identifiers name them.</summary>
    static readonly string[] Architectures = ["x86", "arm", "armel", "armv6", "wasm"];

    /// <summary>Null if the target is not known to be 32-bit.</summary>
    public static Diagnostic? WarningFor(INamedTypeSymbol type, Compilation compilation, AnalyzerConfigOptions settings)
    {
        if (NameOfNarrowTarget(compilation, settings) is not { } target)
            return null;

        string message =
            $"'{type.Name}' is checked for 64-bit processes only, but the project targets {target}, "
            + "where an access to a long or a double may tear and a pointer has 32 bits";
        DiagnosticDescriptor descriptor = Descriptors.For(Rule.NarrowTarget);
        return Diagnostic.Create(descriptor, type.Locations[0], ReportProperties.About(type), message);
    }

    static string? NameOfNarrowTarget(Compilation compilation, AnalyzerConfigOptions settings)
    {
        settings.TryGetValue("build_property.RuntimeIdentifier", out string? runtime);
        if (runtime?.Split('-').Intersect(Architectures, StringComparer.OrdinalIgnoreCase).Any() == true)
            return runtime;

        return compilation.Options.Platform switch
        {
            Platform.X86 => "x86",
            Platform.Arm => "32-bit Arm",
            Platform.AnyCpu32BitPreferred => "any CPU with 32 bits preferred",
            _ => null,
        };
    }
}
