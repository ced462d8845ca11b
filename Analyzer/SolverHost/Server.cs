using System.Diagnostics;
using RgCheck.Engine.Solving;

namespace RgCheck.SolverHost;

/// <summary>Answers requests until the input closes or stays silent. One thread listens while another runs Z3.</summary>
sealed class Server(Z3Session z3, Stream input, Stream output, int idleMilliseconds)
{
    // Z3 recurses over terms, and a thread's default stack is as small as 512 KB.
    const int SolverStackBytes = 64 << 20;

    readonly Queue<string> requests = new();
    bool closed;
    bool busy;

    public void Run()
    {
        new Thread(Listen) { IsBackground = true }.Start();
        var solver = new Thread(Serve, SolverStackBytes);
        solver.Start();
        solver.Join();
    }

    void Serve()
    {
        try
        {
            Protocol.Write(output, Protocol.Ready);
            while (Next() is { } request)
            {
                var reply = z3.Evaluate(request);
                lock (requests)
                {
                    busy = false;
                }

                Protocol.Write(output, reply);
            }

            Protocol.Write(output, Protocol.Retired);
        }
        catch (IOException)
        {
            // The client has gone, so there is nobody to tell.
        }
    }

    string? Next()
    {
        lock (requests)
        {
            if (requests.Count == 0 && !closed)
            {
                Monitor.Wait(requests, idleMilliseconds);
            }

            busy = requests.Count > 0 && !closed;
            return busy ? requests.Dequeue() : null;
        }
    }

    void Listen()
    {
        while (Receive() is { } request)
        {
            lock (requests)
            {
                requests.Enqueue(request);
                Monitor.Pulse(requests);
            }
        }

        lock (requests)
        {
            if (busy)
            {
                // Z3 may ignore an interrupt, and an orderly exit would run its destructors under the running query.
                Process.GetCurrentProcess().Kill();
            }

            closed = true;
            Monitor.Pulse(requests);
        }
    }

    string? Receive()
    {
        try
        {
            return Protocol.Read(input);
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            Console.Error.WriteLine(e.Message);
            return null;
        }
    }
}
