using System.Diagnostics.CodeAnalysis;

namespace RgCheck.Diagnostics.Scenarios;

/// <summary>The analyzer's only access to files.</summary>
[SuppressMessage(
    "MicrosoftCodeAnalysisCorrectness",
    "RS1035",
    Justification = "A scenario runs assemblies that the compiler is not given, and a failure may lie in their source."
)]
static class Disk
{
    public static bool Exists(string path) => File.Exists(path);

    /// <summary>Null if the file cannot be read.</summary>
    public static byte[]? Read(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception e)
            when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
