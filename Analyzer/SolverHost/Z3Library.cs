using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace RgCheck.SolverHost;

/// <summary>Finds Z3's native library, or says how to get it.</summary>
static class Z3Library
{
    public const string Interpreter = "Z3_eval_smtlib2_string";

    /// <param name="named">The user's choice. It has no fallback: another Z3 could give other verdicts.</param>
    public static bool TryLoad(string? named, out nint library, [NotNullWhen(false)] out string? problem)
    {
        foreach (var candidate in named is null ? Candidates() : [named])
        {
            if (
                NativeLibrary.TryLoad(candidate, out library) && NativeLibrary.TryGetExport(library, Interpreter, out _)
            )
            {
                problem = null;
                return true;
            }
        }

        library = 0;
        problem = named is null
            ? $"Z3 was not found; {InstallAdvice()}, or set RgCheckZ3Path to its library"
            : $"RgCheckZ3Path names '{named}', which {Fault(named)}; correct it, or remove it and {InstallAdvice()}";
        return false;
    }

    static string[] Candidates()
    {
        var x64 = RuntimeInformation.ProcessArchitecture == Architecture.X64;
        if (OperatingSystem.IsWindows())
        {
            return x64 ? [Packaged("win-x64", "libz3.dll"), "libz3.dll"] : ["libz3.dll"];
        }

        if (OperatingSystem.IsMacOS())
        {
            string[] homebrew = ["/opt/homebrew/lib/libz3.dylib", "/usr/local/lib/libz3.dylib"];
            return x64 ? [Packaged("osx-x64", "libz3.dylib"), .. homebrew] : homebrew;
        }

        return ["libz3.so.4", "libz3.so", "/usr/local/lib/libz3.so"];
    }

    static string Packaged(string runtime, string file) =>
        Path.Combine(AppContext.BaseDirectory, "runtimes", runtime, "native", file);

    static string Fault(string path) =>
        File.Exists(path) ? $"is not a Z3 library for {RuntimeInformation.ProcessArchitecture}" : "is not a file";

    static string InstallAdvice() =>
        OperatingSystem.IsWindows()
            ? "install the Visual C++ runtime that the packaged x64 Z3 needs with 'winget install Microsoft.VCRedist.2015+.x64'"
        : OperatingSystem.IsMacOS() ? "install Z3 with 'brew install z3'"
        : File.Exists("/etc/fedora-release") ? "install Z3 with 'sudo dnf install z3-devel'"
        : File.Exists("/etc/alpine-release") ? "install Z3 with 'apk add z3-dev'"
        : File.Exists("/etc/arch-release") ? "install Z3 with 'sudo pacman -S z3'"
        : "install Z3 with 'sudo apt-get install libz3-4'";
}
