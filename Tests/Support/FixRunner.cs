using System.Collections.Immutable;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Diagnose = System.Func<
    Microsoft.CodeAnalysis.Compilation,
    System.Threading.Tasks.Task<System.Collections.Immutable.ImmutableArray<Microsoft.CodeAnalysis.Diagnostic>>
>;

namespace RgCheck.Tests.Support;

/// <summary>Runs a code fix as an editor would, on diagnostics that the caller computes. Files are named File0.cs, File1.cs and so on.</summary>
public static class FixRunner
{
    static readonly MetadataReference Annotations = MetadataReference.CreateFromFile(
        typeof(VerifiedAttribute).Assembly.Location
    );

    public static ImmutableArray<MetadataReference> Net10 { get; } =
    [.. Basic.Reference.Assemblies.Net100.References.All, Annotations];

    public static ImmutableArray<MetadataReference> Net8 { get; } =
    [.. Basic.Reference.Assemblies.Net80.References.All, Annotations];

    /// <summary>The text after the first fix on offer; null if there is none.</summary>
    public static async Task<string?> FixAsync(
        string source,
        CodeFixProvider provider,
        Diagnose diagnose,
        IEnumerable<MetadataReference>? references = null
    )
    {
        var project = CreateProject([source], references);
        return await OfferAsync(project, provider, diagnose) is { } action
            ? (await TextsAsync(await ApplyAsync(action)))[0]
            : null;
    }

    /// <summary>The text after Fix All; null if it is not on offer.</summary>
    public static async Task<string?> FixAllAsync(
        string source,
        CodeFixProvider provider,
        Diagnose diagnose,
        IEnumerable<MetadataReference>? references = null
    ) =>
        await FixAllAsync(CreateProject([source], references), provider, diagnose, FixAllScope.Solution) is { } solution
            ? (await TextsAsync(solution))[0]
            : null;

    /// <summary>Fix All, started from the project's first document with the key of the first fix on offer.</summary>
    public static async Task<Solution?> FixAllAsync(
        Project project,
        CodeFixProvider provider,
        Diagnose diagnose,
        FixAllScope scope
    )
    {
        if (await OfferAsync(project, provider, diagnose) is not { } offered)
            return null;
        var context = new FixAllContext(
            project.Documents.First(),
            provider,
            scope,
            offered.EquivalenceKey,
            provider.FixableDiagnosticIds,
            new Source(diagnose),
            CancellationToken.None
        );
        return await provider.GetFixAllProvider()!.GetFixAsync(context) is { } action ? await ApplyAsync(action) : null;
    }

    public static async Task<CodeAction?> OfferAsync(Project project, CodeFixProvider provider, Diagnose diagnose)
    {
        var actions = new List<CodeAction>();
        var diagnostics = await new Source(diagnose).GetAllDiagnosticsAsync(project, CancellationToken.None);
        foreach (
            var diagnostic in diagnostics.Where(diagnostic => provider.FixableDiagnosticIds.Contains(diagnostic.Id))
        )
        {
            var document = project.Documents.Single(document => IsIn(document, diagnostic));
            await provider.RegisterCodeFixesAsync(
                new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), CancellationToken.None)
            );
            if (actions.Count > 0)
                return actions[0];
        }
        return null;
    }

    public static async Task<Solution> ApplyAsync(CodeAction action) =>
        (await action.GetOperationsAsync(CancellationToken.None))
            .OfType<ApplyChangesOperation>()
            .Single()
            .ChangedSolution;

    public static Task<string[]> TextsAsync(Solution solution) =>
        Task.WhenAll(
            solution
                .Projects.SelectMany(project => project.Documents)
                .Select(async document => (await document.GetTextAsync()).ToString())
        );

    /// <summary>A project in a solution of its own, or added to <paramref name="solution"/>, where the numbers of its files continue.</summary>
    public static Project CreateProject(
        IEnumerable<string> sources,
        IEnumerable<MetadataReference>? references = null,
        Solution? solution = null
    )
    {
        solution ??= new AdhocWorkspace().CurrentSolution;
        string name = $"Project{solution.ProjectIds.Count}";
        var project = solution
            .AddProject(name, name, LanguageNames.CSharp)
            .WithCompilationOptions(
                new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
            )
            .WithMetadataReferences(references ?? Net10);
        foreach (string source in sources)
        {
            string file = $"File{project.Solution.Projects.Sum(other => other.DocumentIds.Count)}.cs";
            project = project.AddDocument(file, SourceText.From(source, Encoding.UTF8), filePath: file).Project;
        }
        return project;
    }

    static bool IsIn(Document document, Diagnostic diagnostic) =>
        diagnostic.Location.GetLineSpan().Path == document.FilePath;

    sealed class Source(Diagnose diagnose) : FixAllContext.DiagnosticProvider
    {
        public override async Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(
            Project project,
            CancellationToken cancellationToken
        ) =>
            (await diagnose((await project.GetCompilationAsync(cancellationToken))!)).OrderBy(diagnostic =>
                (diagnostic.Location.GetLineSpan().Path, diagnostic.Location.SourceSpan.Start)
            );

        public override async Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(
            Document document,
            CancellationToken cancellationToken
        ) =>
            (await GetAllDiagnosticsAsync(document.Project, cancellationToken)).Where(diagnostic =>
                IsIn(document, diagnostic)
            );

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(
            Project project,
            CancellationToken cancellationToken
        ) => Task.FromResult(Enumerable.Empty<Diagnostic>());
    }
}
