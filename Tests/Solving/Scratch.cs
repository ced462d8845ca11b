namespace RgCheck.Tests.Solving;

/// <summary>A temporary folder.</summary>
sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("rgcheck-").FullName;

    /// <summary>Writes a shell script to stand in for <c>dotnet</c>, and returns its path.</summary>
    public string Script(string body)
    {
        var path = Path.Combine(Folder, "dotnet.sh");
        File.WriteAllText(path, $"#!/bin/sh\n{body}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        return path;
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
