namespace RgCheck.Engine.Solving;

/// <summary>Where the solver is. A blank path counts as none.</summary>
/// <param name="HostPath">The solver host's assembly.</param>
/// <param name="DotnetPath">The <c>dotnet</c> that runs it; with none, the one on the search path.</param>
/// <param name="Z3Path">Z3's native library; with none, the package's or the system's.</param>
public sealed record SolverSettings(string? HostPath, string? DotnetPath, string? Z3Path);
