using Microsoft.CodeAnalysis;
using RgCheck.Engine.Solving;
using RgCheck.Logic.Exploration;

namespace RgCheck.Diagnostics.Scenarios.Emitting;

/// <summary>
/// The assemblies on disk that a scenario may run. <c>RgCheck.targets</c> lists those that ship. The compiler's own
/// references fill the gaps, and are all there is for loose files and for a project with an older package.
/// </summary>
static class AssemblyFiles
{
    const string Separator = "{next}";
    const string ProjectMark = "{project}";
    const string LibraryMark = "{library}";

    /// <param name="projects">The compilations that are emitted in memory, and so need no file.</param>
    /// <param name="listed">The property <c>RgCheckAssemblies</c>: paths, each after a mark, with separators between.</param>
    public static ImmutableArray<AssemblyFile> For(IReadOnlyList<Compilation> projects, string? listed)
    {
        var names = new HashSet<string>(
            projects.Select(project => project.Assembly.Name),
            StringComparer.OrdinalIgnoreCase
        );
        IEnumerable<AssemblyFile> all = Listed(listed ?? "").Concat(projects.SelectMany(Referenced));
        return [.. all.Where(file => names.Add(Path.GetFileNameWithoutExtension(file.Path)))];
    }

    static IEnumerable<AssemblyFile> Listed(string listed)
    {
        foreach (string entry in listed.Split([Separator], StringSplitOptions.RemoveEmptyEntries))
        {
            string path = SolverSettings.Unescape(entry.Replace(ProjectMark, "").Replace(LibraryMark, ""));
            yield return new(path, IsProject: entry.StartsWith(ProjectMark, StringComparison.Ordinal));
        }
    }

    static IEnumerable<AssemblyFile> Referenced(Compilation compilation)
    {
        MetadataReference? core = compilation.ObjectType.ContainingAssembly is { } library
            ? compilation.GetMetadataReference(library)
            : null;
        string? framework = PathOf(core) is { } corePath ? Path.GetDirectoryName(corePath) : null;
        return compilation
            .References.Select(PathOf)
            .OfType<string>()
            .Where(path => !IsOfFramework(path, framework))
            .Select(path => new AssemblyFile(Implementation(path), IsProject: false));
    }

    /// <summary>Null for a reference that is only in memory.</summary>
    static string? PathOf(MetadataReference? reference) =>
        reference is PortableExecutableReference { FilePath: { } path } && Path.IsPathRooted(path) ? path : null;

    /// <summary>The explorer takes these from the runtime. Each targeting pack has a name like <c>Microsoft.AspNetCore.App.Ref</c>.</summary>
    static bool IsOfFramework(string path, string? framework)
    {
        string? folder = Path.GetDirectoryName(path);
        if (framework is not null && (folder == framework || folder == Path.Combine(framework, "Facades")))
            return true;
        return path.Split('/', '\\').Any(name => name.EndsWith(".App.Ref", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>A package that has <c>ref/TFM/X.dll</c> keeps the code in <c>lib/TFM/X.dll</c>.</summary>
    static string Implementation(string path)
    {
        DirectoryInfo? target = new FileInfo(path).Directory;
        if (target?.Parent is not { Name: "ref", Parent: { } package })
            return path;

        string implementation = Path.Combine(package.FullName, "lib", target.Name, Path.GetFileName(path));
        return Disk.Exists(implementation) ? implementation : path;
    }
}
