using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace RgCheck.Engine.Solving;

/// <summary>How to start a host. Hosts with equal commands are interchangeable.</summary>
sealed record HostCommand(SolverSettings Settings, HostLimits Limits)
{
    public string Dotnet => Given(Settings.DotnetPath) ?? "dotnet";

    /// <exception cref="SolverException">There is no host to start.</exception>
    public ProcessStartInfo StartInfo()
    {
        var host = Given(Settings.HostPath)
            ?? throw new SolverException(
                "the solver host is unknown because RgCheckHostPath is not set; reference the RgCheck package with its build assets"
            );
        if (!File.Exists(host))
        {
            throw new SolverException(
                $"the solver host '{host}' is missing; restore the RgCheck package, or correct RgCheckHostPath"
            );
        }

        host = Path.GetFullPath(host);
        List<string> arguments =
        [
            "exec",
            host,
            Number((int)Limits.Idle.TotalMilliseconds),
            Number(Limits.MemoryMegabytes),
        ];
        if (Given(Settings.Z3Path) is { } z3)
        {
            arguments.Add(Path.GetFullPath(z3));
        }

        return new ProcessStartInfo(Dotnet, string.Join(" ", arguments.Select(Quote)))
        {
            UseShellExecute = false,
            CreateNoWindow = true,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            // An idle host outlives the build, and on Windows its working folder cannot be deleted.
            WorkingDirectory = Path.GetDirectoryName(host),
            // A host that is killed would leave its debugger pipes in the temporary folder.
            Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
        };
    }

    static string? Given(string? path) =>
        string.IsNullOrWhiteSpace(path) ? null : path!.Replace("{hash}", "#").Replace("{semicolon}", ";");

    static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Windows' rule, which .NET follows everywhere: backslashes are special only before a quote.</summary>
    static string Quote(string argument)
    {
        var quoted = new StringBuilder("\"");
        var backslashes = 0;
        foreach (var c in argument)
        {
            quoted.Append('\\', c == '"' ? backslashes + 1 : 0).Append(c);
            backslashes = c == '\\' ? backslashes + 1 : 0;
        }

        return quoted.Append('\\', backslashes).Append('"').ToString();
    }
}
