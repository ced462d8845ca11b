using System.Diagnostics;
using RgCheck.Engine.Scenarios.Wire;
using RgCheck.Explorer;

namespace RgCheck.SolverHost;

/// <summary>Runs the searches of one scenario at a time. A project may have thousands, so its program stays loaded.</summary>
sealed class ExplorerService : IService
{
    /// <summary>Enough for the target frameworks of a project, which are built side by side.</summary>
    const int MostPrograms = 3;

    const long MostIdleBytes = 500L << 20;

    /// <summary>The one that was used last comes last.</summary>
    readonly List<(string Id, LoadedProgram Program)> programs = [];

    ScenarioSearch? open;

    public bool MayRetire => open is null;

    ScenarioSearch OpenScenario => open ?? throw new InvalidOperationException("No scenario is open.");

    public byte[] Answer(byte[] request)
    {
        try
        {
            using var question = new WireReader(request);
            using var reply = new WireWriter((byte)Reply.Done);
            Answer(question, reply);
            return reply.ToArray();
        }
        catch (Exception fault)
        {
            open = null;
            return Describe(fault.GetBaseException());
        }
    }

    void Answer(WireReader question, WireWriter reply)
    {
        switch ((Question)question.Tag())
        {
            case Question.Load:
                Load(question);
                break;
            case Question.Open:
                reply.Flag(TryOpen(question));
                break;
            case Question.Search:
                reply.Result(OpenScenario.Search(question.Request()));
                break;
            case Question.BarrierSites:
                reply.BarrierSites(OpenScenario.BarrierSites());
                break;
            case Question.Close:
                Close();
                break;
            default:
                throw new InvalidDataException("The host does not know this question.");
        }
    }

    void Load(WireReader question)
    {
        if (programs.Count == MostPrograms)
            programs.RemoveAt(0);
        programs.Add((question.Text(), LoadedProgram.Load(question.Program())));
    }

    bool TryOpen(WireReader question)
    {
        string id = question.Text();
        int position = programs.FindIndex(each => each.Id == id);
        if (position < 0)
            return false;

        LoadedProgram program = programs[position].Program;
        programs.RemoveAt(position);
        programs.Add((id, program));

        // The client cancels a search by ending this process.
        open = new ScenarioSearch(program, question.Scenario(), CancellationToken.None);
        return true;
    }

    /// <summary>An idle host allocates nothing, so it would keep a large search's memory until it exits.</summary>
    void Close()
    {
        open = null;
        if (GC.GetTotalMemory(forceFullCollection: false) > MostIdleBytes)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    static byte[] Describe(Exception fault)
    {
        if (fault is OutOfMemoryException)
            return [(byte)Reply.OutOfMemory];

        string? method = new StackTrace(fault)
            .GetFrames()
            .Select(frame => frame.GetMethod())
            .Where(each => each?.DeclaringType?.Assembly == typeof(ScenarioSearch).Assembly)
            .Select(each => $" in {each!.DeclaringType!.Name}.{each.Name}")
            .FirstOrDefault();
        using var reply = new WireWriter((byte)Reply.Fault);
        reply.Text($"the explorer threw {fault.GetType().Name}{method}: {fault.Message}");
        return reply.ToArray();
    }
}
