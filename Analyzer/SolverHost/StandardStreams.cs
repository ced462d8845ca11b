using Microsoft.Win32.SafeHandles;

namespace RgCheck.SolverHost;

/// <summary>The standard streams as bytes. On Unix, <see cref="Console"/> would first set up a terminal, which is slow.</summary>
static class StandardStreams
{
    public static Stream Input() =>
        new BufferedStream(OperatingSystem.IsWindows() ? Console.OpenStandardInput() : Open(0, FileAccess.Read));

    public static Stream Output() =>
        OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : Open(1, FileAccess.Write);

    static FileStream Open(nint descriptor, FileAccess access) =>
        new(new SafeFileHandle(descriptor, ownsHandle: false), access, bufferSize: 0);
}
