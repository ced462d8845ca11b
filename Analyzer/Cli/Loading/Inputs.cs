using Microsoft.CodeAnalysis.MSBuild;
using Microsoft.VisualStudio.SolutionPersistence.Serializer;
using RgCheck.SourceGenerator;

namespace RgCheck.Cli.Loading;

/// <summary>The projects that the paths on the command line stand for.</summary>
sealed class Inputs : IDisposable
{
    readonly List<Workspace> workspaces = [];

    public List<Project> Projects { get; } = [];

    public static async Task<Inputs> LoadAsync(
        string[] paths,
        Dictionary<string, string> properties,
        bool restores,
        Progress progress,
        CancellationToken cancellation
    )
    {
        var inputs = new Inputs();
        ILookup<bool, string> files = paths
            .SelectMany(Expand)
            .DistinctBy(SafeFiles.Target)
            .ToLookup(path => Is(path, ".cs"));
        if (
            !files.Contains(false)
            && properties
                .Keys.Except([.. Options.Properties, LooseFiles.Constants], StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault()
                is { } idle
        )
            throw new InputException($"the property {idle} means nothing to files with no project");
        foreach (string path in files[false])
        {
            progress.Begin($"loading {Path.GetFileName(path)}");
            if (restores)
                await Dotnet.RestoreAsync(path, properties, cancellation);
            await inputs.OpenAsync(path, properties, cancellation);
        }
        if (files.Contains(true))
        {
            var workspace = new AdhocWorkspace();
            inputs.workspaces.Add(workspace);
            inputs.Projects.AddRange(
                Checkers.AddTo(LooseFiles.Load(workspace, [.. files[true]], properties).Solution, properties).Projects
            );
        }
        return inputs.Projects.Count > 0 ? inputs : throw new InputException("there is no C# project to check");
    }

    public void Dispose() => workspaces.ForEach(workspace => workspace.Dispose());

    /// <summary>Whether it is a kind of file that the tool checks.</summary>
    public static bool IsSource(string path) => Is(path, ".cs", ".csproj", ".sln", ".slnx");

    static bool Is(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>A folder stands for its solution, else for its projects, else for what its files and its own folders stand for.</summary>
    static IEnumerable<string> Expand(string path)
    {
        if (File.Exists(path))
            return IsSource(path)
                ? [Path.GetFullPath(path)]
                : throw new InputException($"'{path}' is not a C# file, a C# project or a solution");
        if (!Directory.Exists(path))
            throw new InputException(
                path.StartsWith('-')
                    ? $"'{path}' is not an option of this command; see --help"
                    : $"'{path}' does not exist"
            );
        return Within(new(path)) is [_, ..] found ? found : throw new InputException($"'{path}' holds no C#");
    }

    static string[] Within(DirectoryInfo folder)
    {
        string[] Files(params string[] extensions) =>
            [
                .. folder
                    .EnumerateFiles()
                    .Select(file => file.FullName)
                    .Where(path => Is(path, extensions))
                    .Order(StringComparer.Ordinal),
            ];
        return Files(".sln", ".slnx") is [var only] ? [only]
            : Files(".csproj") is [_, ..] projects ? projects
            :
            [
                .. Files(".cs"),
                .. folder
                    .EnumerateDirectories()
                    .Where(inner => inner is { Name: not ("bin" or "obj" or ['.', ..]), LinkTarget: null })
                    .OrderBy(inner => inner.Name, StringComparer.Ordinal)
                    .SelectMany(Within),
            ];
    }

    async Task OpenAsync(string path, Dictionary<string, string> properties, CancellationToken cancellation)
    {
        MSBuildWorkspace workspace = MSBuildWorkspace.Create(properties);
        workspaces.Add(workspace);
        try
        {
            await (
                Is(path, ".csproj")
                    ? workspace.OpenProjectAsync(path, cancellationToken: cancellation)
                    : (Task)workspace.OpenSolutionAsync(path, cancellationToken: cancellation)
            );
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            throw new InputException($"cannot load '{path}': {failure.Message}");
        }

        // A project's proofs rest on those of the projects that it references, so they are checked too, as in a build.
        Project[] wanted =
        [
            .. Checkers
                .AddTo(workspace.CurrentSolution, properties)
                .Projects.Where(project =>
                    project.Language == LanguageNames.CSharp && (!Is(path, ".csproj") || IsBuiltWith(project, path))
                ),
        ];

        // The workspace skips a project that is missing, and takes one that does not load for an empty one. It calls MSBuild's warnings failures too.
        IEnumerable<string> listed = SolutionSerializers.GetSerializerByMoniker(path) is not { } reader
            ? [path]
            : (await reader.OpenAsync(path, cancellation))
                .SolutionProjects.Select(project => Path.GetFullPath(project.FilePath, Path.GetDirectoryName(path)!))
                .Where(each => Is(each, ".csproj"));
        if (
            listed.FirstOrDefault(each =>
                !wanted.Any(project => project.FilePath == each)
                || wanted.Any(project => project.FilePath == each && project.OutputFilePath is null)
            ) is
            { } failed
        )
            throw new InputException(
                $"cannot load '{failed}': {workspace.Diagnostics.FirstOrDefault(problem => problem.Message.Contains(failed, StringComparison.Ordinal))?.Message ?? "it builds no C#"}"
            );
        Projects.AddRange([
            .. wanted.Where(project =>
                !Projects.Any(known => (known.FilePath, known.Name) == (project.FilePath, project.Name))
            ),
        ]);
    }

    static bool IsBuiltWith(Project project, string path) =>
        project
            .Solution.GetProjectDependencyGraph()
            .GetProjectsThatTransitivelyDependOnThisProject(project.Id)
            .Append(project.Id)
            .Any(id => project.Solution.GetProject(id)?.FilePath == path);
}
