using RgCheck.Tests.Support;

namespace RgCheck.Tests.Package;

/// <summary>A strict project outside the checkout that uses a freshly packed RgCheck. It is packed and restored once.</summary>
public sealed class Consumer : IAsyncLifetime
{
    // Its own package folder keeps an older package of the same version out, and this one out of the user's cache.
    const string Project = """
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
            <PackageReference Include="RgCheck" Version="[0.0.0-test]" />
          </ItemGroup>
        </Project>
        """;

    readonly string root = Directory.CreateTempSubdirectory("rgcheck-").FullName;

    string Folder => Path.Combine(root, "Consumer");

    public async Task InitializeAsync()
    {
        // The build's output goes elsewhere too, because other tests are using the checkout's.
        (await Dotnet.RunAsync(
            TestSolver.RepositoryRoot, "pack", "Analyzer/Diagnostics", "-c", "Release", "-p:Version=0.0.0-test", "-p:RunAnalyzers=false",
            "--artifacts-path", Path.Combine(root, "artifacts"), "-o", Path.Combine(root, "feed"))).AssertSucceeded();
        Directory.CreateDirectory(Folder);
        await File.WriteAllTextAsync(Path.Combine(Folder, "Consumer.csproj"), Project);
        (await RunAsync("restore")).AssertSucceeded();
    }

    public Task DisposeAsync()
    {
        Directory.Delete(root, recursive: true);
        return Task.CompletedTask;
    }

    /// <summary>Makes these the project's only source files.</summary>
    public void Write(params (string Name, string Source)[] files)
    {
        foreach (string old in Directory.GetFiles(Folder, "*.cs"))
            File.Delete(old);
        foreach ((string name, string source) in files)
            File.WriteAllText(PathOf(name), source);
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public Task<Dotnet> RunAsync(params string[] arguments) => Dotnet.RunAsync(Folder, arguments);

    public Task<Dotnet> BuildAsync(string framework, params string[] options) => RunAsync(["build", "--no-restore", "-tl:off", "-warnaserror", "-f", framework, .. options]);

    string PathOf(string name) => Path.Combine(Folder, name + ".cs");
}
