using System.Diagnostics;
using System.Text;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Package;

/// <summary>A finished run of a program. It runs in a Turkish locale, where <c>i</c> and <c>I</c> are different letters and a half is 0,5.</summary>
public sealed record Command(int ExitCode, string Output, string ErrorOutput)
{
    /// <summary>Only turns a hang into a failure.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static string Dotnet => TestSolver.Settings.DotnetPath ?? "dotnet";

    /// <summary>Each error once, although MSBuild repeats them in its summary.</summary>
    public string[] Errors =>
        [
            .. Output
                .Split('\n', StringSplitOptions.TrimEntries)
                .Where(line => line.Contains(": error ", StringComparison.Ordinal))
                .Distinct(),
        ];

    public static Process Start(string program, string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };
        // The build that started the tests leaves its own settings in the environment.
        foreach (
            string name in start
                .Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase))
                .ToList()
        )
            start.Environment.Remove(name);
        // A server would outlive the command, and keep its pipes and the package's files open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_CLI_USE_MSBUILD_SERVER"] = "0";
        start.Environment["UseSharedCompilation"] = "false";
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        start.Environment["LC_ALL"] = "tr_TR.UTF-8";
        start.Environment["DOTNET_ROOT"] = Path.GetDirectoryName(Dotnet);
        return Process.Start(start)!;
    }

    public static async Task<Command> RunAsync(string program, string folder, params string[] arguments)
    {
        using Process process = Start(program, folder, arguments);
        process.StandardInput.Close();
        Task<string[]> streams = Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        try
        {
            await Task.WhenAll(streams, process.WaitForExitAsync()).WaitAsync(Patience);
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }
        return new(process.ExitCode, (await streams)[0], (await streams)[1]);
    }

    public Command AssertExit(int expected)
    {
        Assert.True(ExitCode == expected, $"It exited with {ExitCode}:\n{Output}{ErrorOutput}");
        return this;
    }

    /// <summary>The command failed with exactly one error, which is returned.</summary>
    public string AssertOneError()
    {
        Assert.True(ExitCode != 0 && Errors.Length == 1, Output + ErrorOutput);
        return Errors[0];
    }
}
