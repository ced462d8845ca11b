using System.Diagnostics;

namespace RgCheck.Tests.Solving;

/// <summary>A temporary folder.</summary>
sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("rgcheck-").FullName;

    /// <summary>Writes a shell script to stand in for <c>dotnet</c>, and returns its path.</summary>
    public string Script(string body)
    {
        var path = Path.Combine(Folder, "dotnet.sh");
        File.WriteAllText(path + ".txt", $"#!/bin/sh\n{body}\n");
        // A file written here could still be open in another test's half-started child, and so be too busy to run.
        using var install = Process.Start("install", ["-m", "700", path + ".txt", path]);
        install.WaitForExit();
        return path;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
