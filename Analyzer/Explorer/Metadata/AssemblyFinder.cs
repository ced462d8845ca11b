using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;

namespace RgCheck.Explorer.Metadata;

/// <summary>
/// Finds assemblies by their simple names: among those emitted in memory, then the project's files, then the runtime's.
/// An assembly is opened when code first refers to it, so one that is missing or damaged matters only if it is used.
/// </summary>
sealed class AssemblyFinder(CompiledProgram program, TypeSystem types)
{
    public const string ModelsName = "RgCheck.RuntimeModels";
    const string AnnotationsName = "RgCheck.Annotations";

    /// <summary>The runtime's files are large and never change, so they stay mapped for all programs.</summary>
    static readonly ConcurrentDictionary<string, PEReader> RuntimeFiles = new();

    readonly ConcurrentDictionary<string, Lazy<LoadedAssembly>> loaded = new(StringComparer.OrdinalIgnoreCase);

    public InstalledRuntime Runtime { get; } = InstalledRuntime.Find(program.RuntimeFolder);

    /// <exception cref="UnsupportedException">It is missing, damaged, or has no method bodies.</exception>
    public LoadedAssembly Find(string name) =>
        loaded.GetOrAdd(name, _ => new Lazy<LoadedAssembly>(() => Open(name))).Value;

    LoadedAssembly Open(string name)
    {
        if (program.Images.FirstOrDefault(each => SameName(each.Name, name)) is { } image)
            return Checked(name, () => OpenImage(image));

        AssemblyFile? file = FileNamed(name);
        string? runtimePath = name == ModelsName ? ModelsPath() : Runtime.PathOf(name);
        if (runtimePath is not null && (file is null || !IsNewerThanRuntime(file, runtimePath)))
            return Checked(runtimePath, () => OpenRuntimeFile(runtimePath));

        if (file is not null && File.Exists(file.Path) && !IsStandInForFramework(file, name))
            return Checked(file.Path, () => OpenFile(file));

        if (Runtime.FrameworkPathOf(name) is { } frameworkPath)
            return Checked(frameworkPath, () => OpenRuntimeFile(frameworkPath, CodeOwner.Package));

        if (name == TypeSystem.CoreName)
            throw new UnsupportedException($"'{Runtime.Folder}' holds no .NET runtime; correct RgCheckRuntimePath");

        throw new UnsupportedException(
            $"the assembly '{file?.Path ?? name}' is missing; restore and build the project, or add a reference to it"
        );
    }

    AssemblyFile? FileNamed(string name) =>
        program.Files.FirstOrDefault(file => SameName(Path.GetFileNameWithoutExtension(file.Path), name));

    /// <summary>The compiler is given reference assemblies for a shared framework.</summary>
    bool IsStandInForFramework(AssemblyFile file, string name) =>
        Runtime.FrameworkPathOf(name) is not null && !HasCode(file);

    bool HasCode(AssemblyFile file) => VersionWithCode(file) is not null;

    static bool SameName(string first, string second) => first.Equals(second, StringComparison.OrdinalIgnoreCase);

    static string ModelsPath()
    {
        string folder = Path.GetDirectoryName(typeof(AssemblyFinder).Assembly.Location)!;
        return Path.Combine(folder, ModelsName + ".dll");
    }

    /// <summary>The runtime's own copy of a library wins unless the project brings a later one, as it does in a real run.</summary>
    bool IsNewerThanRuntime(AssemblyFile file, string runtimePath) =>
        VersionWithCode(file) is { } version
        && version > Checked(runtimePath, () => OpenRuntimeFile(runtimePath)).Version;

    /// <summary>Null if the file is unreadable or only a reference assembly.</summary>
    Version? VersionWithCode(AssemblyFile file)
    {
        try
        {
            LoadedAssembly own = OpenFile(file);
            return own.IsReferenceOnly ? null : own.Version;
        }
        catch (Exception failure) when (IsUnreadable(failure))
        {
            return null;
        }
    }

    static LoadedAssembly Checked(string description, Func<LoadedAssembly> open)
    {
        try
        {
            LoadedAssembly assembly = open();
            if (!assembly.IsReferenceOnly)
                return assembly;
        }
        catch (Exception failure) when (IsUnreadable(failure))
        {
            throw new UnsupportedException(
                $"the assembly '{description}' cannot be read ({failure.Message.TrimEnd('.')}); build or restore it again"
            );
        }

        throw new UnsupportedException(
            $"'{description}' is a reference assembly, which has no code to run; reference its implementation"
        );
    }

    static bool IsUnreadable(Exception failure) =>
        failure
            is BadImageFormatException
                or IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or OverflowException;

    LoadedAssembly OpenImage(AssemblyImage image)
    {
        var symbols = System.Reflection.Metadata.MetadataReaderProvider.FromPortablePdbImage(
            ImmutableCollectionsMarshal.AsImmutableArray(image.Symbols)
        );
        return new(types, ReaderOf(image.Code), CodeOwner.User, new Symbols(symbols));
    }

    LoadedAssembly OpenFile(AssemblyFile file)
    {
        // The file is copied, so that a later build can overwrite it.
        PEReader code = ReaderOf(File.ReadAllBytes(file.Path));
        if (SameName(Path.GetFileNameWithoutExtension(file.Path), AnnotationsName))
            return new(types, code, CodeOwner.Runtime, null);

        return file.IsProject
            ? new(types, code, CodeOwner.User, Symbols.Find(code, file.Path))
            : new(types, code, CodeOwner.Package, null);
    }

    LoadedAssembly OpenRuntimeFile(string path, CodeOwner owner = CodeOwner.Runtime)
    {
        PEReader code =
            path == ModelsPath()
                ? ReaderOf(File.ReadAllBytes(path))
                : RuntimeFiles.GetOrAdd(path, _ => new(File.OpenRead(path)));
        return new(types, code, owner, null);
    }

    static PEReader ReaderOf(byte[] bytes) => new(ImmutableCollectionsMarshal.AsImmutableArray(bytes));
}
