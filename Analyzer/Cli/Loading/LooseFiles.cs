using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace RgCheck.Cli.Loading;

/// <summary>Files with no project are compiled together, as a new project for .NET 10 that allows unsafe code.</summary>
static class LooseFiles
{
    /// <summary>The one property of MSBuild's own that they heed.</summary>
    public const string Constants = "DefineConstants";

    static readonly string[] ImplicitUsings =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Threading",
        "System.Threading.Tasks",
    ];
    static readonly string[] Symbols =
    [
        "DEBUG",
        "TRACE",
        "NET",
        "NETCOREAPP",
        "NET10_0",
        .. "1_0 1_1 2_0 2_1 2_2 3_0 3_1".Split(' ').Select(version => $"NETCOREAPP{version}_OR_GREATER"),
        .. Enumerable.Range(5, 6).Select(version => $"NET{version}_0_OR_GREATER"),
    ];

    public static Project Load(
        AdhocWorkspace workspace,
        IReadOnlyList<string> files,
        IReadOnlyDictionary<string, string> properties
    )
    {
        var language = new CSharpParseOptions(
            LanguageVersion.Latest,
            preprocessorSymbols:
            [
                .. Symbols,
                .. properties
                    .GetValueOrDefault(Constants, "")
                    .Split([';', ',', ' '], StringSplitOptions.RemoveEmptyEntries),
            ]
        );
        Project project = workspace
            .AddProject("the files", LanguageNames.CSharp)
            .WithAssemblyName("Files")
            .WithParseOptions(language)
            .WithMetadataReferences([
                .. Basic.Reference.Assemblies.Net100.References.All,
                MetadataReference.CreateFromFile(typeof(VerifiedAttribute).Assembly.Location),
            ]);
        bool hasStatements = false;
        foreach (string path in files)
        {
            SourceText text = TextOf(path);
            hasStatements |= CSharpSyntaxTree
                .ParseText(text, language)
                .GetCompilationUnitRoot()
                .Members.Any(SyntaxKind.GlobalStatement);
            project = project.AddDocument(Path.GetFileName(path), text, filePath: path).Project;
        }
        foreach (
            string path in files
                .SelectMany(FoldersAround)
                .Distinct()
                .Select(folder => Path.Combine(folder, ".editorconfig"))
                .Where(File.Exists)
        )
            project = project.AddAnalyzerConfigDocument(".editorconfig", TextOf(path), filePath: path).Project;
        return project
            .AddDocument("Usings.g.cs", string.Concat(ImplicitUsings.Select(name => $"global using {name};\n")))
            .Project.WithCompilationOptions(
                new CSharpCompilationOptions(
                    hasStatements ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
                    allowUnsafe: true,
                    nullableContextOptions: NullableContextOptions.Enable
                )
            );
    }

    static SourceText TextOf(string path)
    {
        SourceFile file = SourceFile.Read(path);
        return SourceText.From(file.AsCompiled, file.Encoding);
    }

    static IEnumerable<string> FoldersAround(string path) =>
        Path.GetDirectoryName(path) is { } folder ? FoldersAround(folder).Append(folder) : [];
}
