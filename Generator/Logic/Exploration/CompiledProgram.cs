namespace RgCheck.Logic.Exploration;

/// <summary>All the code that the scenarios of one project may run.</summary>
/// <param name="Images">The assemblies that were emitted in memory. The first holds the scenarios.</param>
/// <param name="Files">The assemblies on disk, without those of the runtime. Of two with one name, the first counts.</param>
/// <param name="RuntimeFolder">The folder that holds <c>System.Private.CoreLib.dll</c>; null for the installed one.</param>
public sealed record CompiledProgram(
    ImmutableArray<AssemblyImage> Images,
    ImmutableArray<AssemblyFile> Files,
    string? RuntimeFolder
);

/// <summary>An assembly and its portable PDB, as bytes.</summary>
public sealed record AssemblyImage(string Name, byte[] Code, byte[] Symbols);

/// <summary>An assembly on disk. The PDB of a project is embedded in it, or lies beside it.</summary>
/// <param name="IsProject">Whether the user builds it from source, as opposed to a package.</param>
public sealed record AssemblyFile(string Path, bool IsProject);

/// <summary>Whose code a method is.</summary>
public enum CodeOwner
{
    /// <summary>The project with the scenario, or one that it references.</summary>
    User,

    Package,

    /// <summary>The runtime's libraries, and RgCheck's models of them.</summary>
    Runtime,
}

/// <summary>
/// <c>Spec.Assert</c> compiles to nothing, and so may <c>Debug.Assert</c>. The copy of a project that is explored keeps
/// them, as calls of the static methods named here. The copy declares these itself, and the explorer ignores their bodies.
/// </summary>
public static class AssertionHooks
{
    /// <summary>A class in the global namespace.</summary>
    public const string Type = "RgCheckAssertions";

    /// <summary><c>void Check(bool condition)</c>: an assertion of a harness, whose argument is ordinary code.</summary>
    public const string Check = "Check";

    /// <summary>
    /// <c>bool Begin()</c>: whether this search evaluates the assertions of the code under test. Each of those is
    /// written <c>Ignore(Begin() &amp;&amp; End(condition))</c>.
    /// </summary>
    public const string Begin = "Begin";

    /// <summary><c>bool End(bool condition)</c>.</summary>
    public const string End = "End";

    /// <summary><c>void Ignore(bool result)</c>.</summary>
    public const string Ignore = "Ignore";
}
