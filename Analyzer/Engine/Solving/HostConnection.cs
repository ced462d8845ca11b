namespace RgCheck.Engine.Solving;

/// <summary>The conversation with one host, which starts when first needed. After an exception it is of no more use.</summary>
sealed class HostConnection(HostCommand command) : IDisposable
{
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
    public string? Ask(string commands, CancellationToken cancellation)
    {
        var host = Started();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(command.Limits.Reply);
        string? reply;
        using (stop.Token.Register(host.Kill))
        {
            reply = Exchange(host, commands);
        }

        cancellation.ThrowIfCancellationRequested();
        return reply switch
        {
            _ when stop.IsCancellationRequested => throw new SolverException(Messages.TimedOut(command.Limits)),
            null => throw new SolverException(Messages.Stopped(host.Remains(), command.Limits)),
            Protocol.Retired => null,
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

    string? Exchange(HostProcess host, string commands)
    {
        if (!greeted)
        {
            switch (host.Receive())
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

        host.Send(commands);
        return host.Receive();
    }
}
