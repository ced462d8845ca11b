using System.Diagnostics;
using RgCheck.Engine.Solving;

namespace RgCheck.SolverHost;

/// <summary>Answers requests until the input closes or stays silent. One thread listens while another works.</summary>
sealed class Server(IService service, Stream input, Stream output, int idleMilliseconds)
{
    // Z3 recurses over terms and the explorer over types, and a thread's default stack is as small as 512 KB.
    const int WorkerStackBytes = 64 << 20;

    readonly Queue<byte[]> requests = new();
    bool closed;
    bool busy;

    public void Run()
    {
        new Thread(Listen) { IsBackground = true }.Start();
        var worker = new Thread(Serve, WorkerStackBytes);
        worker.Start();
        worker.Join();
    }

    void Serve()
    {
        try
        {
            Protocol.Write(output, Protocol.Ready);
            while (Next() is { } request)
            {
                var reply = service.Answer(request);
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

    byte[]? Next()
    {
        lock (requests)
        {
            if (requests.Count == 0 && !closed)
            {
                Monitor.Wait(requests, service.MayRetire ? idleMilliseconds : Timeout.Infinite);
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

    byte[]? Receive()
    {
        try
        {
            return Protocol.ReadBytes(input);
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            Console.Error.WriteLine(e.Message);
            return null;
        }
    }
}
