using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics;
using RgCheck.SourceGenerator;

namespace RgCheck.Tests.Support;

/// <summary>Runs the generator and the analyzers as a build does.</summary>
public static class Checker
{
    public const string Usings = "using System;\nusing System.Threading;\nusing RgCheck;\nusing static RgCheck.Spec;\n";

    public static CSharpParseOptions Language { get; } = new(LanguageVersion.Preview);

    public static CSharpCompilation Compile(string source, IEnumerable<MetadataReference>? references = null) =>
        CSharpCompilation.Create(
            "Checked",
            [CSharpSyntaxTree.ParseText(source, Language, "/Checked.cs", Encoding.UTF8)],
            references ?? FixRunner.Net10,
            new(
                OutputKind.DynamicallyLinkedLibrary,
                allowUnsafe: true,
                nullableContextOptions: NullableContextOptions.Enable
            )
        );

    public static Compilation Generate(Compilation compilation, params (string Name, string Value)[] properties)
    {
        CSharpGeneratorDriver
            .Create(
                [new ConditionGenerator().AsSourceGenerator()],
                parseOptions: (CSharpParseOptions)compilation.SyntaxTrees.First().Options,
                optionsProvider: new Settings(properties)
            )
            .RunGeneratorsAndUpdateCompilation(
                compilation,
                out Compilation generated,
                out ImmutableArray<Diagnostic> faults
            );
        return faults.IsEmpty ? generated : throw new InvalidOperationException(faults[0].ToString());
    }

    /// <summary>The compiler's errors, and every diagnostic of the analyzers.</summary>
    public static Task<ImmutableArray<Diagnostic>> RunAsync(
        string source,
        params (string Name, string Value)[] properties
    ) => RunAsync(Compile(source), properties);

    public static Task<ImmutableArray<Diagnostic>> RunAsync(
        Compilation compilation,
        params (string Name, string Value)[] properties
    ) => RunAsync(compilation, new ProofAnalyzer(), properties);

    public static async Task<ImmutableArray<Diagnostic>> RunAsync(
        Compilation compilation,
        ProofAnalyzer prover,
        params (string Name, string Value)[] properties
    )
    {
        ImmutableArray<Diagnostic> all = await Generate(compilation, properties)
            .WithAnalyzers(
                [prover, new PlacementAnalyzer(), new PlainSpinAnalyzer(), new EscapeAnalyzer()],
                new AnalyzerOptions([], new Settings(properties))
            )
            .GetAllDiagnosticsAsync();
        return
        [
            .. all.Where(diagnostic =>
                    !diagnostic.Id.StartsWith("CS", StringComparison.Ordinal)
                    || diagnostic.Severity == DiagnosticSeverity.Error
                )
                .OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)
                .ThenBy(diagnostic => diagnostic.Id, StringComparer.Ordinal),
        ];
    }

    /// <summary>What would fail a build with warnings as errors.</summary>
    public static ImmutableArray<Diagnostic> Problems(this ImmutableArray<Diagnostic> diagnostics) =>
        diagnostics.RemoveAll(diagnostic => diagnostic.Severity < DiagnosticSeverity.Warning);

    public static string Text(this Location location) => location.SourceTree!.GetText().ToString(location.SourceSpan);

    public static string Message(this Diagnostic diagnostic) =>
        diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>A name with a dot is a key of an <c>.editorconfig</c> for every file.</summary>
    sealed class Settings((string Name, string Value)[] properties) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } =
            new Properties([
                .. properties,
                ("RgCheckHostPath", TestSolver.Settings.HostPath),
                ("RgCheckDotnetPath", TestSolver.Settings.DotnetPath),
                ("RgCheckZ3Path", TestSolver.Settings.Z3Path),
            ]);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => new Properties([.. properties]);

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => new Properties([]);
    }

    sealed class Properties((string Name, string? Value)[] properties) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
            (
                value = properties
                    .FirstOrDefault(property => property.Name == key || "build_property." + property.Name == key)
                    .Value
            )
                is not null;
    }
}
