namespace RgCheck.Engine.Solving;

/// <summary>
/// The use of one host, by one thread at a time. A check that fails or is cancelled ends the host, whose state is then
/// unknown; the next check gets another.
/// </summary>
public sealed class SolverLease : ISolver
{
    // A host retires only after a long silence, so a new one that does so at once will not be the last.
    const int MaxRetirements = 3;
    const int ModelsBeforeAll = 3;

    readonly HostCommand command;
    readonly IdleHosts idle;
    volatile HostConnection? host;
    bool disposed;

    internal SolverLease(HostCommand command, IdleHosts idle) => (this.command, this.idle) = (command, idle);

    /// <summary>The host's process, or null while the lease has none, as before its first check.</summary>
    public int? ProcessId => host?.ProcessId;

    public Answer Check(string query, uint budget, CancellationToken cancellation, bool divides = false) =>
        Run(CheckScript.For(query, budget, divides), CheckScript.Parse, cancellation);

    public Answer[] CheckEach(string query, string[] flags, uint budget, CancellationToken cancellation)
    {
        Answer[] answers = [.. flags.Select(_ => Answer.Sat)];
        int[] open = [.. Enumerable.Range(0, flags.Length)];
        var models = 0;
        for (string? first = query; open.Length > 0; first = null)
        {
            string[] asked = [.. open.Select(i => flags[i])];
            if (
                Run(CheckScript.ForAny(first, asked, budget), CheckScript.Parse, cancellation)
                is not Answer.Sat
                    and var answer
            )
            {
                Array.ForEach(open, i => answers[i] = answer);
                break;
            }

            bool[] holds =
                open.Length == 1
                    ? [true]
                    : Run(
                        CheckScript.ForFlags(asked),
                        reply => CheckScript.ParseFlags(reply, asked.Length),
                        cancellation
                    );
            open = [.. open.Where((_, i) => !holds[i])];

            // The solver sets one flag at a time, even where one model would do for all.
            if (
                ++models == ModelsBeforeAll
                && open.Length > ModelsBeforeAll
                && Run(CheckScript.ForAll(open.Select(i => flags[i]), budget), CheckScript.Parse, cancellation)
                    == Answer.Sat
            )
            {
                break;
            }
        }

        Run("(pop)", Silence, cancellation);
        return answers;
    }

    public void Reset(CancellationToken cancellation) => Run(Protocol.Reset, Silence, cancellation);

    public string[]? Values(string query, string[] constants, uint budget, CancellationToken cancellation) =>
        Run(
            CheckScript.ForValues(query, constants, budget),
            reply => CheckScript.ParseValues(reply, constants.Length),
            cancellation
        );

    static bool Silence(string reply) => reply == "" ? true : throw new SolverException(Messages.Unexpected(reply));

    T Run<T>(string script, Func<string, T> parse, CancellationToken cancellation)
    {
        if (disposed)
        {
            throw new ObjectDisposedException(nameof(SolverLease));
        }

        cancellation.ThrowIfCancellationRequested();
        try
        {
            return parse(Ask(script, cancellation));
        }
        catch
        {
            DropHost();
            throw;
        }
    }

    public void Dispose()
    {
        disposed = true;
        if (Interlocked.Exchange(ref host, null) is { } healthy)
        {
            idle.Add(healthy);
        }
    }

    string Ask(string script, CancellationToken cancellation)
    {
        for (var retirements = 0; retirements < MaxRetirements; retirements++)
        {
            if (
                (host is not null || TakeIdleHost(cancellation) || Reset(new HostConnection(command), cancellation))
                && host!.Ask(script, cancellation) is { } reply
            )
            {
                return reply;
            }

            DropHost();
        }

        throw new SolverException("the solver host keeps exiting before it is asked anything");
    }

    bool TakeIdleHost(CancellationToken cancellation)
    {
        while (idle.Take(command) is { } candidate)
        {
            try
            {
                if (Reset(candidate, cancellation))
                {
                    return true;
                }
            }
            catch (SolverException)
            {
                // It died while idle. If the cause lasts, a new host reports it.
            }

            DropHost();
        }

        return false;
    }

    /// <summary>Makes the candidate this lease's host, in a fresh state. False if it has retired.</summary>
    bool Reset(HostConnection candidate, CancellationToken cancellation)
    {
        host = candidate;
        return candidate.Ask(Protocol.Reset, cancellation) is { } reply && Silence(reply);
    }

    void DropHost() => Interlocked.Exchange(ref host, null)?.Dispose();
}
