using System.Runtime.InteropServices;

namespace RgCheck.Explorer.Metadata;

/// <summary>The folders that hold the runtime's libraries, with their bodies. The compiler sees only reference assemblies.</summary>
/// <param name="Frameworks">Those of the other shared frameworks, such as ASP.NET Core.</param>
sealed record InstalledRuntime(string Version, string Folder, ImmutableArray<string> Frameworks)
{
    /// <summary>The models replace private methods of this version, so it is preferred to any other.</summary>
    const int ModelledVersion = 10;

    static readonly string[] OtherFrameworks = ["Microsoft.AspNetCore.App", "Microsoft.WindowsDesktop.App"];

    /// <param name="chosenFolder">The folder that the user named, if any.</param>
    public static InstalledRuntime Find(string? chosenFolder)
    {
        string running = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());
        string versions = Path.GetDirectoryName(running)!;
        string frameworks = Path.GetDirectoryName(versions)!;
        string core = Path.TrimEndingDirectorySeparator(chosenFolder ?? BestVersionIn(versions) ?? running);
        var others = OtherFrameworks.Select(name => BestVersionIn(Path.Combine(frameworks, name))).OfType<string>();
        return new(Path.GetFileName(core), core, [.. others]);
    }

    public string? PathOf(string assemblyName) => FirstIn([Folder], assemblyName);

    public string? FrameworkPathOf(string assemblyName) => FirstIn(Frameworks, assemblyName);

    static string? FirstIn(IEnumerable<string> folders, string assemblyName) =>
        folders.Select(folder => Path.Combine(folder, assemblyName + ".dll")).FirstOrDefault(File.Exists);

    static string? BestVersionIn(string folder)
    {
        if (!Directory.Exists(folder))
            return null;

        return Directory
            .EnumerateDirectories(folder)
            .OrderByDescending(path => VersionOf(path).Major == ModelledVersion)
            .ThenByDescending(VersionOf)
            .FirstOrDefault();
    }

    static Version VersionOf(string folder)
    {
        string withoutSuffix = Path.GetFileName(folder).Split('-')[0];
        return System.Version.TryParse(withoutSuffix, out Version? version) ? version : new(0, 0);
    }
}
