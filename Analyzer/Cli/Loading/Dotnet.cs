using System.Diagnostics;
using System.Runtime.InteropServices;

namespace RgCheck.Cli.Loading;

/// <summary>The <c>dotnet</c> that runs this tool.</summary>
static class Dotnet
{
    public static string Executable { get; } =
        Path.GetFullPath(
            Path.Combine(
                RuntimeEnvironment.GetRuntimeDirectory(),
                "..",
                "..",
                "..",
                OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
            )
        );

    public static async Task RestoreAsync(
        string path,
        IReadOnlyDictionary<string, string> properties,
        CancellationToken cancellation
    )
    {
        // MSBuild would take a semicolon or a comma for the start of another property.
        string[] arguments =
        [
            "restore",
            path,
            "-v:q",
            "-nodeReuse:false",
            .. properties.Select(each => $"-p:{each.Key}={Uri.EscapeDataString(each.Value)}"),
        ];
        using Process restore = Process.Start(
            new ProcessStartInfo(Executable, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = Path.GetDirectoryName(path),
            }
        )!;
        using CancellationTokenRegistration stop = cancellation.Register(() => restore.Kill(entireProcessTree: true));
        string[] output = await Task.WhenAll(
            restore.StandardOutput.ReadToEndAsync(cancellation),
            restore.StandardError.ReadToEndAsync(cancellation)
        );
        await restore.WaitForExitAsync(cancellation);
        if (restore.ExitCode != 0)
            throw new InputException($"cannot restore '{path}':\n{string.Concat(output).Trim()}");
    }
}
