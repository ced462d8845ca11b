using System.Collections.Immutable;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RgCheck.Diagnostics;
using RgCheck.SourceGenerator;

namespace RgCheck.CheckBenchmark;

/// <summary>A project that is checked after each edit. It starts with nothing cached, because answers are kept by budget and it has one of its own.</summary>
sealed class Editor(string hostPath) : AnalyzerConfigOptionsProvider
{
    static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Edited",
        [CSharpSyntaxTree.ParseText("global using System; global using System.Threading;")],
        [
            .. Basic.Reference.Assemblies.Net100.References.All,
            MetadataReference.CreateFromFile(typeof(VerifiedAttribute).Assembly.Location),
        ],
        new(
            OutputKind.DynamicallyLinkedLibrary,
            allowUnsafe: true,
            nullableContextOptions: NullableContextOptions.Enable
        )
    );

    static int editors;

    readonly Dictionary<(int, string), SyntaxTree> parsed = [];

    public override AnalyzerConfigOptions GlobalOptions { get; } =
        new Properties(
            new()
            {
                ["build_property.RgCheckHostPath"] = hostPath,
                ["build_property.RgCheckBudget"] = $"{20_000_000 + ++editors}",
            }
        );

    /// <summary>The seconds that the generator and the prover take. Every diagnostic's id must start as expected.</summary>
    public async Task<double> CheckAsync(string expected, params string[] files)
    {
        Compilation compilation = Empty.AddSyntaxTrees(
            files.Select(
                (text, i) =>
                    parsed.TryGetValue((i, text), out SyntaxTree? tree)
                        ? tree
                        : parsed[(i, text)] = CSharpSyntaxTree.ParseText(text, path: $"{i}.cs")
            )
        );
        long start = Stopwatch.GetTimestamp();
        CSharpGeneratorDriver
            .Create([new ConditionGenerator().AsSourceGenerator()], optionsProvider: this)
            .RunGeneratorsAndUpdateCompilation(compilation, out compilation, out _);
        ImmutableArray<Diagnostic> found = await compilation
            .WithAnalyzers([new ProofAnalyzer()], new AnalyzerOptions([], this))
            .GetAnalyzerDiagnosticsAsync();
        return found.Length > 0 && found.All(each => each.Id.StartsWith(expected, StringComparison.Ordinal))
            ? Stopwatch.GetElapsedTime(start).TotalSeconds
            : throw new InvalidOperationException($"Expected {expected}, and got: {string.Join('\n', found)}");
    }

    public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

    public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;

    sealed class Properties(Dictionary<string, string> values) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
            values.TryGetValue(key, out value);
    }
}
