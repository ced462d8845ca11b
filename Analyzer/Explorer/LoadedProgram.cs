using RgCheck.Explorer.Translation;

namespace RgCheck.Explorer;

/// <summary>The code of one project and all that it references. Its scenarios share what has been read and translated.</summary>
public sealed class LoadedProgram
{
    readonly string mainAssembly;

    LoadedProgram(CompiledProgram program)
    {
        mainAssembly = program.Images[0].Name;
        Library = new(new(program));
    }

    internal CodeLibrary Library { get; }

    internal string RuntimeVersion => Library.Types.Assemblies.Runtime.Version;

    /// <summary>Reads nothing yet. What is wrong with an assembly is reported by the search that first needs it.</summary>
    public static LoadedProgram Load(CompiledProgram program) => new(program);

    internal ClrType FindType(string metadataName)
    {
        // A wrong runtime folder would otherwise show only as types that are missing.
        Library.Types.Assemblies.Find(TypeSystem.CoreName);
        return Library.Types.Assemblies.Find(mainAssembly).FindType(metadataName)?.Plain
            ?? throw new UnsupportedException(
                $"the type '{metadataName}' is not in the compiled project; build it again"
            );
    }
}
