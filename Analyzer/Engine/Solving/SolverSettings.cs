namespace RgCheck.Engine.Solving;

/// <summary>
/// Where the solver is, as the build passes it on. A blank path counts as none. <c>{hash}</c> and <c>{semicolon}</c>
/// stand for the two characters that would cut a build property short on its way to an analyzer.
/// </summary>
/// <param name="HostPath">The solver host's assembly.</param>
/// <param name="DotnetPath">The <c>dotnet</c> that runs it; with none, the one on the search path.</param>
/// <param name="Z3Path">Z3's native library; with none, the package's or the system's.</param>
public sealed record SolverSettings(string? HostPath, string? DotnetPath, string? Z3Path)
{
    /// <summary>A path as it was before the build passed it on.</summary>
    public static string Unescape(string path) => path.Replace("{hash}", "#").Replace("{semicolon}", ";");
}
