using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace RgCheck.Engine.Solving;

/// <summary>How to start a host. Hosts with equal commands are interchangeable.</summary>
/// <param name="Explores">Whether the host runs the explorer, and not Z3.</param>
sealed record HostCommand(SolverSettings Settings, HostLimits Limits, bool Explores = false)
{
    /// <summary>What messages call the host's work.</summary>
    public string Role => Explores ? "explorer" : "solver";

    public string Dotnet => Given(Settings.DotnetPath) ?? "dotnet";

    /// <summary>A search may take many minutes, and its own budget bounds it, so no reply is ever too late.</summary>
    public static HostCommand ForExplorer(SolverSettings settings) =>
        new(
            settings with
            {
                Z3Path = null,
            },
            HostLimits.Default with
            {
                Reply = Timeout.InfiniteTimeSpan,
            },
            Explores: true
        );

    /// <exception cref="SolverException">There is no host to start.</exception>
    public ProcessStartInfo StartInfo()
    {
        var host = Given(Settings.HostPath)
            ?? throw new SolverException(
                $"the {Role} host is unknown because RgCheckHostPath is not set; reference the RgCheck package with its build assets"
            );
        if (!File.Exists(host))
        {
            throw new SolverException(
                $"the {Role} host '{host}' is missing; restore the RgCheck package, or correct RgCheckHostPath"
            );
        }

        host = Path.GetFullPath(host);
        string[] arguments = ["exec", host, .. Arguments()];
        var start = new ProcessStartInfo(Dotnet, string.Join(" ", arguments.Select(Quote)))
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
        if (Explores)
        {
            // A search allocates fast, and little of that lives long. Both numbers are hexadecimal: 64 MB and 75%.
            start.Environment["DOTNET_GCgen0size"] = "4000000";
            // With a limit, the host can say that memory ran out. Without one, the system would end it.
            start.Environment["DOTNET_GCHeapHardLimitPercent"] = "4B";
        }

        return start;
    }

    string[] Arguments()
    {
        var idle = Number((int)Limits.Idle.TotalMilliseconds);
        if (Explores)
        {
            return [Protocol.ExplorerMode, idle];
        }

        var memory = Number(Limits.MemoryMegabytes);
        return Given(Settings.Z3Path) is { } z3 ? [idle, memory, Path.GetFullPath(z3)] : [idle, memory];
    }

    static string? Given(string? path) => string.IsNullOrWhiteSpace(path) ? null : SolverSettings.Unescape(path!);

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
