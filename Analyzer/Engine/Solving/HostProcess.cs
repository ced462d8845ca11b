using System.ComponentModel;
using System.Diagnostics;

namespace RgCheck.Engine.Solving;

/// <summary>A running host and its three streams. <see cref="Kill"/> may be called from any thread, at any time.</summary>
sealed class HostProcess : IDisposable
{
    const int ExitWaitMilliseconds = 2000;

    readonly Process process;
    readonly string role;
    readonly Stream input;
    readonly Stream output;
    readonly Thread errorReader;
    volatile string? firstError;

    HostProcess(Process process, string role)
    {
        this.role = role;
        this.process = process;
        Id = process.Id;
        input = process.StandardInput.BaseStream;
        output = new BufferedStream(process.StandardOutput.BaseStream);
        var errors = process.StandardError;
        errorReader = new Thread(() => Drain(errors)) { IsBackground = true, Name = "RgCheck host errors" };
        errorReader.Start();
    }

    public int Id { get; }

    public bool HasExited => process.HasExited;

    /// <exception cref="SolverException">It cannot be started.</exception>
    public static HostProcess Start(HostCommand command)
    {
        try
        {
            return new HostProcess(Process.Start(command.StartInfo()), command.Role);
        }
        catch (Win32Exception e)
        {
            var reason = new Win32Exception(e.NativeErrorCode).Message;
            throw new SolverException(
                $"cannot run '{command.Dotnet}' to start the {command.Role} ({reason}); set RgCheckDotnetPath to the dotnet executable"
            );
        }
        catch (Exception e)
            when (e is ArgumentException or IOException or NotSupportedException or InvalidOperationException)
        {
            throw new SolverException($"cannot start the {command.Role}: {Messages.FirstLine(e.Message)}");
        }
    }

    public void Send(byte[] request)
    {
        try
        {
            Protocol.Write(input, request);
        }
        catch (Exception e) when (IsClosedPipe(e))
        {
            // The host has gone. Whether it retired or died shows in what it wrote last.
        }
    }

    /// <summary>The next frame, or null if the host has gone.</summary>
    /// <exception cref="SolverException">It wrote something that is no frame.</exception>
    public byte[]? Receive()
    {
        try
        {
            return Protocol.ReadBytes(output);
        }
        catch (InvalidDataException)
        {
            throw new SolverException(
                $"the {role} host wrote unexpected output; check that RgCheckHostPath and RgCheckDotnetPath name the right files"
            );
        }
        catch (Exception e) when (IsClosedPipe(e))
        {
            return null;
        }
    }

    /// <summary>What a host that has gone left behind.</summary>
    public (int? ExitCode, string? FirstError) Remains()
    {
        int? exitCode = process.WaitForExit(ExitWaitMilliseconds) ? process.ExitCode : null;
        errorReader.Join(ExitWaitMilliseconds);
        return (exitCode, firstError);
    }

    public void Kill()
    {
        try
        {
            process.Kill();
        }
        catch (Exception e) when (e is InvalidOperationException or Win32Exception)
        {
            // It has exited already.
        }

        try
        {
            // If dotnet is a wrapper script, the host is a grandchild, which only this reaches.
            input.Dispose();
        }
        catch (IOException)
        {
            // Unsent bytes no longer matter.
        }
    }

    public void Dispose()
    {
        Kill();
        output.Dispose();
        process.Dispose();
    }

    static bool IsClosedPipe(Exception e) => e is IOException or ObjectDisposedException or OperationCanceledException;

    /// <summary>Reads to the end, because a full pipe would block the host.</summary>
    void Drain(StreamReader errors)
    {
        try
        {
            using (errors)
            {
                while (errors.ReadLine() is { } line)
                {
                    firstError ??= string.IsNullOrWhiteSpace(line) ? null : line;
                }
            }
        }
        catch (Exception e) when (IsClosedPipe(e))
        {
            // An exception that left this thread would end the compiler.
        }
    }
}
