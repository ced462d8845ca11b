using System.Diagnostics;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Package;

/// <summary>A finished run of the <c>dotnet</c> command.</summary>
public sealed record Dotnet(int ExitCode, string Output)
{
    /// <summary>Only turns a hang into a failure.</summary>
    static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>Each error once, although MSBuild repeats them in its summary.</summary>
    public string[] Errors => [.. Output.Split('\n', StringSplitOptions.TrimEntries).Where(line => line.Contains(": error ", StringComparison.Ordinal)).Distinct()];

    public static async Task<Dotnet> RunAsync(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(TestSolver.Settings.DotnetPath ?? "dotnet", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        // The build that started the tests leaves its own settings in the environment.
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase)).ToList())
            start.Environment.Remove(name);
        // A server would outlive the command, and keep its pipes and the package's files open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_CLI_USE_MSBUILD_SERVER"] = "0";
        start.Environment["UseSharedCompilation"] = "false";
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";

        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        Task<string[]> streams = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await Task.WhenAll(streams, process.WaitForExitAsync()).WaitAsync(Patience);
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }
        return new(process.ExitCode, string.Concat(await streams));
    }

    public void AssertSucceeded() => Assert.True(ExitCode == 0, Output);

    /// <summary>The command failed with exactly one error, which is returned.</summary>
    public string AssertOneError()
    {
        Assert.True(ExitCode != 0 && Errors.Length == 1, Output);
        return Errors[0];
    }
}
