using RgCheck.Engine.Scenarios.Wire;
using RgCheck.Engine.Solving;
using RgCheck.Logic.Exploration;

namespace RgCheck.Engine.Scenarios.Hosting;

/// <summary>
/// The searches of one scenario, run by one host. <see cref="Close"/> gives the host back to the pool. Without that, as
/// after an exception, its state is unknown, and disposing ends it.
/// </summary>
sealed class HostedSearch(HostCommand command, IdleHosts idle, CancellationToken cancellation)
    : IScenarioSearch,
        IDisposable
{
    const string OutOfMemory = "its search ran out of memory";

    HostConnection? host;

    /// <summary>The host's process, while a scenario is open.</summary>
    public int? ProcessId => host?.ProcessId;

    public void Open(string programId, CompiledProgram program, ScenarioRequest scenario)
    {
        void WriteScenario(WireWriter message)
        {
            message.Text(programId);
            message.Scenario(scenario);
        }

        void WriteProgram(WireWriter message)
        {
            message.Text(programId);
            message.Program(program);
        }

        bool hasProgram = Read(Connect(Message(Question.Open, WriteScenario)), reply => reply.Flag());
        if (hasProgram)
            return;

        Tell(Question.Load, WriteProgram);
        Tell(Question.Open, WriteScenario);
    }

    public SearchResult Search(SearchRequest request) =>
        Ask(Question.Search, message => message.Request(request), reply => reply.Result());

    public ImmutableArray<BarrierSite> BarrierSites() =>
        Ask(Question.BarrierSites, _ => { }, reply => reply.BarrierSites());

    public void Close()
    {
        Tell(Question.Close, _ => { });
        idle.Add(host!);
        host = null;
    }

    public void Dispose()
    {
        host?.Dispose();
        host = null;
    }

    /// <summary>Finds a host that answers the first message: an idle one if any is still alive, or else a new one.</summary>
    byte[] Connect(byte[] message)
    {
        while ((host = idle.Take(command)) is not null)
        {
            try
            {
                if (host.Ask(message, cancellation) is { } reply)
                    return reply;
            }
            catch (SolverException)
            {
                // It died while idle. If the cause lasts, a new host reports it.
            }
            host.Dispose();
        }

        host = new HostConnection(command);
        return Send(message);
    }

    void Tell(Question question, Action<WireWriter> write) => Ask(question, write, _ => true);

    T Ask<T>(Question question, Action<WireWriter> write, Func<WireReader, T> read) =>
        Read(Send(Message(question, write)), read);

    byte[] Send(byte[] message)
    {
        try
        {
            return host!.Ask(message, cancellation)
                ?? throw new SolverException("the explorer host exited before it answered");
        }
        catch (SolverException stopped) when (SaysOutOfMemory(stopped.Message))
        {
            throw new LimitException(OutOfMemory);
        }
    }

    /// <summary>If memory runs out on one of the runtime's own threads, the host ends and cannot say so itself.</summary>
    static bool SaysOutOfMemory(string error) =>
        error.Contains("Out of memory") || error.Contains(nameof(OutOfMemoryException));

    static byte[] Message(Question question, Action<WireWriter> write)
    {
        using var message = new WireWriter((byte)question);
        write(message);
        return message.ToArray();
    }

    static T Read<T>(byte[] bytes, Func<WireReader, T> read)
    {
        using var reply = new WireReader(bytes);
        return (Reply)reply.Tag() switch
        {
            Reply.Done => read(reply),
            Reply.OutOfMemory => throw new LimitException(OutOfMemory),
            Reply.Fault => throw new InvalidOperationException(reply.Text()),
            _ => throw new SolverException(
                "the explorer host gave unexpected output; check that RgCheckHostPath names this version's host"
            ),
        };
    }
}
