using Microsoft.CodeAnalysis;
using RgCheck.Logic.Exploration;

namespace RgCheck.Diagnostics.Scenarios.Emitting;

/// <summary>
/// All the code that the scenarios of a compilation may run. In a build, the projects that it references are assemblies on
/// disk. In an editor and in the tool they are compilations, which are emitted as its own is.
/// </summary>
/// <param name="Copies">The compilation's own comes first.</param>
/// <param name="Failure">If there is one, the program is incomplete and must not be explored.</param>
sealed record EmittedProgram(CompiledProgram Program, ImmutableArray<ExploredCopy> Copies, EmitFailure? Failure)
{
    /// <param name="listed">The assemblies that the build names, in the form that <see cref="AssemblyFiles"/> reads.</param>
    public static EmittedProgram Of(
        Compilation compilation,
        string? listed,
        string? runtimeFolder,
        CancellationToken cancellation
    )
    {
        List<Compilation> projects = WithReferencedProjects(compilation);
        ImmutableArray<ExploredCopy> copies = [.. projects.Select(project => ExploredCopy.Of(project, cancellation))];
        ImmutableArray<AssemblyImage> images = [.. copies.Select(copy => copy.Image).OfType<AssemblyImage>()];
        var program = new CompiledProgram(images, AssemblyFiles.For(projects, listed), runtimeFolder);
        return new(program, copies, FailureOf(copies, cancellation));
    }

    static List<Compilation> WithReferencedProjects(Compilation compilation)
    {
        List<Compilation> projects = [compilation];
        for (int next = 0; next < projects.Count; next++)
        {
            foreach (CompilationReference reference in projects[next].References.OfType<CompilationReference>())
            {
                // Two projects may reference one library for two target frameworks. The nearer one is what ships.
                if (!projects.Exists(known => known.AssemblyName == reference.Compilation.AssemblyName))
                    projects.Add(reference.Compilation);
            }
        }
        return projects;
    }

    static EmitFailure? FailureOf(ImmutableArray<ExploredCopy> copies, CancellationToken cancellation)
    {
        if (copies.FirstOrDefault(copy => copy.Image is null) is not { } failed)
            return null;
        if (failed != copies[0])
        {
            string project = $"the project '{failed.Original.AssemblyName}' that it references";
            return new($"{project} does not compile ({failed.Error})", CompilerReportsIt: false);
        }

        bool hasErrors = failed.Original.GetDiagnostics(cancellation).Any(ExploredCopy.IsError);
        return new($"the project does not compile with its assertions kept ({failed.Error})", hasErrors);
    }
}

/// <summary>Why there is no program.</summary>
/// <param name="CompilerReportsIt">Whether the build fails anyway, with an error of the compiler's that says more.</param>
sealed record EmitFailure(string Reason, bool CompilerReportsIt);
