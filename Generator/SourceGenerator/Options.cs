using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Logic.Memory;

namespace RgCheck.SourceGenerator;

/// <summary>The settings of one file: <c>rgcheck.name</c> in an <c>.editorconfig</c>, or else the MSBuild property <c>RgCheckName</c>.</summary>
public sealed class Options(AnalyzerConfigOptionsProvider provider, SyntaxTree? tree)
{
    static readonly string[] Models = ["Model", "ForceModel"],
        Numbers = ["Budget", "States"],
        Flags = ["Verify", "Cache"];

    /// <summary>The MSBuild properties that mean something.</summary>
    public static IEnumerable<string> Properties =>
        Models
            .Concat(Numbers)
            .Concat(Flags)
            .Concat(["HostPath", "DotnetPath", "Z3Path", "RuntimePath", "Report"])
            .Select(name => "RgCheck" + name);

    public bool Verifies => IsOn("Verify");

    /// <summary>What is wrong with the settings, if anything.</summary>
    public string? Problem =>
        Models.FirstOrDefault(name => Text(name) is not null && Model(name) is null) is { } model
            ? $"{Names(model)} must be one of {string.Join(", ", MemoryRules.All.Select(each => each.Name))}"
        : Numbers.FirstOrDefault(name => Text(name) is not null && Number(name) is null) is { } number
            ? $"{Names(number)} must be a whole number from 1 to {uint.MaxValue}"
        : Flags.FirstOrDefault(name => Text(name) is { } text && !bool.TryParse(text, out _)) is { } flag
            ? $"{Names(flag)} must be true or false"
        : null;

    /// <summary>Those of the file that has the attribute which makes the type a checked one. Of several files with fence requirements, one that is switched on.</summary>
    public static Options For(AnalyzerConfigOptionsProvider provider, INamedTypeSymbol type) =>
        (Harness(type) is { } harness ? [harness] : Annotations.Requirements(type))
            .Select(attribute => new Options(provider, attribute.ApplicationSyntaxReference?.SyntaxTree))
            .OrderBy(options => !options.Verifies)
            .FirstOrDefault()
        ?? new(provider, type.Locations.FirstOrDefault()?.SourceTree);

    /// <summary>The model that a setting gives a verified type or a scenario, if one does.</summary>
    public MemoryRules? ModelFor(INamedTypeSymbol type) =>
        Model("ForceModel")
        ?? (
            Model("Model") is { } standard
            && (Harness(type)?.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax)?.ArgumentList?.Arguments.Any(
                argument => argument.NameEquals is null
            ) != true
                ? standard
                : null
        );

    public bool IsOn(string name) => !string.Equals(Text(name), "false", StringComparison.OrdinalIgnoreCase);

    public uint? Number(string name) =>
        uint.TryParse(Text(name), NumberStyles.None, CultureInfo.InvariantCulture, out uint number) && number > 0
            ? number
            : null;

    /// <summary>A setting that only the build gives, such as a path.</summary>
    public string? Property(string name) => Find(provider.GlobalOptions, "build_property.RgCheck" + name);

    static AttributeData? Harness(INamedTypeSymbol type) =>
        Annotations.On(type, Annotations.Verified).Concat(Annotations.On(type, Annotations.Scenario)).FirstOrDefault();

    static string Key(string name) => "rgcheck." + name.ToLowerInvariant();

    static string Names(string name) =>
        name == "ForceModel" ? "RgCheckForceModel" : $"RgCheck{name}, or {Key(name)} in an .editorconfig,";

    static string? Find(AnalyzerConfigOptions options, string key) =>
        options.TryGetValue(key, out string? value) && value.Trim() is not ("" or "unset") ? value.Trim() : null;

    string? Text(string name) =>
        (tree is null || name == "ForceModel" ? null : Find(provider.GetOptions(tree), Key(name))) ?? Property(name);

    MemoryRules? Model(string name) =>
        MemoryRules.All.FirstOrDefault(model =>
            string.Equals(model.Name, Text(name), StringComparison.OrdinalIgnoreCase)
        );
}
