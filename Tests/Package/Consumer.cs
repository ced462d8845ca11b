using RgCheck.Tests.Support;

namespace RgCheck.Tests.Package;

/// <summary>
/// A strict project outside the checkout that uses a freshly packed RgCheck, and the installed tool. Their path has spaces and
/// accents. The tests that share them run one after another.
/// </summary>
[CollectionDefinition(nameof(Consumer))]
public sealed class Consumer : IAsyncLifetime, ICollectionFixture<Consumer>
{
    const string Version = "0.0.0-test";

    // Its own package folder keeps an older package of the same version out, and this one out of the user's cache.
    const string Project = $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <TargetFrameworks>net8.0;net10.0</TargetFrameworks>
            <Nullable>enable</Nullable>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            <GenerateDocumentationFile>true</GenerateDocumentationFile>
            <RestoreAdditionalProjectSources>../feed</RestoreAdditionalProjectSources>
            <RestorePackagesPath>../packages</RestorePackagesPath>
            <DisableTransitiveFrameworkReferenceDownloads>true</DisableTransitiveFrameworkReferenceDownloads>
            <NuGetAudit>false</NuGetAudit>
          </PropertyGroup>
          <ItemGroup>
            <PackageReference Include="RgCheck" Version="[{Version}]" />
          </ItemGroup>
        </Project>
        """;

    readonly string root = Directory.CreateTempSubdirectory("rgcheck Büro ığş ").FullName;

    public string Folder => Path.Combine(root, "Consumer");

    string Feed => Path.Combine(root, "feed");

    string Tools => Path.Combine(root, "tools");

    public async Task InitializeAsync()
    {
        // The build's output goes elsewhere too, because other tests are using the checkout's.
        foreach (string project in new[] { "Analyzer/Diagnostics", "Analyzer/Cli" })
        {
            (
                await Command.RunAsync(
                    Command.Dotnet,
                    TestSolver.RepositoryRoot,
                    "pack",
                    project,
                    "-c",
                    "Release",
                    $"-p:Version={Version}",
                    "-p:RunAnalyzers=false",
                    "--artifacts-path",
                    Path.Combine(root, "artifacts"),
                    "-o",
                    Feed
                )
            ).AssertExit(0);
        }
        Directory.CreateDirectory(Folder);
        await File.WriteAllTextAsync(Path.Combine(Folder, "Consumer.csproj"), Project);
        (await RunAsync("restore")).AssertExit(0);
        await InstallAsync("RgCheck.Cli", Version, "--source", Feed);
    }

    public Task DisposeAsync()
    {
        Directory.Delete(root, recursive: true);
        return Task.CompletedTask;
    }

    /// <summary>Makes these the project's only files.</summary>
    public void Write(params (string Name, string Source)[] files)
    {
        foreach (string old in Directory.GetFiles(Folder).Where(path => Path.GetExtension(path) != ".csproj"))
            File.Delete(old);
        foreach ((string name, string source) in files)
            File.WriteAllText(PathOf(name), source);
    }

    /// <summary>Another project beside this one, which defines its own name as a symbol. Returns its path.</summary>
    public string AddProject(string name, string items)
    {
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(root, name)).FullName, name + ".csproj");
        File.WriteAllText(
            path,
            Project.Replace(
                "</Project>",
                $"<PropertyGroup><DefineConstants>{name}</DefineConstants></PropertyGroup><ItemGroup>{items}</ItemGroup></Project>",
                StringComparison.Ordinal
            )
        );
        return path;
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public Task<Command> RunAsync(params string[] arguments) => Command.RunAsync(Command.Dotnet, Folder, arguments);

    public Task<Command> BuildAsync(string framework, params string[] options) =>
        RunAsync(["build", "--no-restore", "-tl:off", "-warnaserror", "-f", framework, .. options]);

    public Task<Command> RunToolAsync(params string[] arguments) =>
        Command.RunAsync(Tool("rgcheck"), Folder, arguments);

    public async Task InstallAsync(string package, string version, params string[] options) =>
        (
            await RunAsync(["tool", "install", package, "--version", version, "--tool-path", Tools, .. options])
        ).AssertExit(0);

    public string Tool(string name) => Path.Combine(Tools, name);

    /// <summary>A name with no extension is that of a C# file.</summary>
    public string PathOf(string name) => Path.Combine(Folder, Path.HasExtension(name) ? name : name + ".cs");
}
