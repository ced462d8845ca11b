using System.Text;

namespace RgCheck.Engine.Solving;

/// <summary>The conversation with one host, which starts when first needed. After an exception it is of no more use.</summary>
sealed class HostConnection(HostCommand command) : IDisposable
{
    static readonly byte[] Retired = Encoding.UTF8.GetBytes(Protocol.Retired);

    readonly object starting = new();
    volatile HostProcess? process;
    bool greeted;
    bool disposed;

    public HostCommand Command => command;

    public int? ProcessId => process?.Id;

    public bool HasExited => process is { HasExited: true };

    /// <summary>Starts the host ahead of need. A failure is left for the first request to meet again and report.</summary>
    public void Prestart()
    {
        try
        {
            Started();
        }
        catch (Exception e) when (e is SolverException or ObjectDisposedException) { }
    }

    /// <summary>Z3's output for the commands, or null if the host retired before it saw them.</summary>
    /// <exception cref="SolverException">The host is missing, died or took too long.</exception>
    public string? Ask(string commands, CancellationToken cancellation) =>
        TextOf(Ask(Encoding.UTF8.GetBytes(commands), cancellation));

    /// <summary>The reply, or null if the host retired before it saw the request.</summary>
    /// <exception cref="SolverException">The host is missing, died or took too long.</exception>
    public byte[]? Ask(byte[] request, CancellationToken cancellation)
    {
        var host = Started();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(command.Limits.Reply);
        byte[]? reply;
        using (stop.Token.Register(host.Kill))
        {
            reply = Exchange(host, request);
        }

        cancellation.ThrowIfCancellationRequested();
        return reply switch
        {
            _ when stop.IsCancellationRequested => throw new SolverException(Messages.TimedOut(command.Limits)),
            null => throw new SolverException(Messages.Stopped(host.Remains(), command)),
            _ when reply.SequenceEqual(Retired) => null,
            _ => reply,
        };
    }

    public void Dispose()
    {
        lock (starting)
        {
            disposed = true;
            process?.Dispose();
        }
    }

    HostProcess Started()
    {
        lock (starting)
        {
            return disposed
                ? throw new ObjectDisposedException(nameof(HostConnection))
                : process ??= HostProcess.Start(command);
        }
    }

    static string? TextOf(byte[]? frame) => frame is null ? null : Encoding.UTF8.GetString(frame);

    byte[]? Exchange(HostProcess host, byte[] request)
    {
        if (!greeted)
        {
            switch (TextOf(host.Receive()))
            {
                case null:
                    return null;
                case Protocol.Ready:
                    greeted = true;
                    break;
                case var failure when failure.StartsWith(Protocol.Failed, StringComparison.Ordinal):
                    throw new SolverException(failure.Substring(Protocol.Failed.Length));
                case var other:
                    throw new SolverException(Messages.Unexpected(other));
            }
        }

        host.Send(request);
        return host.Receive();
    }
}
