namespace RgCheck.Engine.Solving;

/// <summary>The hosts that no lease holds, oldest first. Any of them may have exited since it came here.</summary>
sealed class IdleHosts(int capacity) : IDisposable
{
    readonly List<HostConnection> hosts = [];

    public void Warm(HostCommand command)
    {
        HostConnection host;
        lock (hosts)
        {
            if (hosts.Exists(idle => idle.Command == command && !idle.HasExited))
            {
                return;
            }

            // It is listed before it runs, so that a lease that comes meanwhile does not start a second one.
            Add(host = new HostConnection(command));
        }

        _ = Task.Run(host.Prestart);
    }

    public HostConnection? Take(HostCommand command)
    {
        lock (hosts)
        {
            var host = hosts.FindLast(idle => idle.Command == command);
            hosts.Remove(host);
            return host;
        }
    }

    public void Add(HostConnection host)
    {
        lock (hosts)
        {
            Discard(idle => idle.HasExited);
            hosts.Add(host);
            if (hosts.Count > capacity)
            {
                var oldest = hosts[0];
                Discard(idle => idle == oldest);
            }
        }
    }

    public void Dispose()
    {
        lock (hosts)
        {
            Discard(_ => true);
        }
    }

    void Discard(Predicate<HostConnection> unwanted)
    {
        foreach (var host in hosts.FindAll(unwanted))
        {
            hosts.Remove(host);
            host.Dispose();
        }
    }
}
