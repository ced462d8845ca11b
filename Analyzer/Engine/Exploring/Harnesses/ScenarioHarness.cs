using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Constructs the scenario, runs each of its threads once, and then its end.</summary>
sealed class ScenarioHarness(Scenario scenario) : Harness(scenario.Model, scenario.Threads.Length)
{
    public override string NameOf(int thread) => thread == 0 ? scenario.Name : scenario.Threads[thread - 1].Name;

    public override RuntimeType Exception(string name) => scenario.Exceptions(name);

    public override bool ChecksProgress(Session session) => session.Codes.HavePromises;

    public override IEnumerable<Move> Starts(State state) =>
        state.Phase == Phase.Constructing && state.Threads[0].Frames.Count == 0 ? [new(0, -1, -1)] : [];

    /// <summary>Makes the move, and then runs each thread that can run without another step.</summary>
    public override State Make(Machine machine, Move move)
    {
        if (machine.Phase == Phase.Constructing && machine.Thread.Frames.Count == 0)
        {
            machine.Poke(Instance(machine), new(ValueKind.Object, machine.Allocate(scenario, new(scenario.Type))));
            Begin(machine, 0, scenario.Constructor);
        }
        if (machine is { Phase: Phase.Running, Shortcuts: { } shortcuts })
            shortcuts.Take(machine, move);
        else
        {
            machine.Select(move.Thread);
            machine.Take(move);
        }
        while (
            machine.Phase != Phase.Ended
            && !Array.Exists(machine.Threads, thread => thread is { Status: Status.Choosing, IsAlone: true })
        )
        {
            if (Array.FindIndex(machine.Threads, thread => thread.Status == Status.Ready) is >= 0 and var ready)
            {
                machine.Select(ready);
                machine.Run();
            }
            else if (!Array.TrueForAll(machine.Threads, thread => thread.IsFinished))
                break;
            else
                BeginPhase(machine, ++machine.Phase);
        }
        return machine.State;
    }

    static long Instance(Machine machine) => machine.Objects.FieldCell(Objects.Statics, typeof(Scenario));

    void BeginPhase(Machine machine, Phase phase)
    {
        for (int i = 0; phase == Phase.Running && i < scenario.Threads.Length; i++)
            Begin(machine, i + 1, scenario.Threads[i]);
        foreach (Procedure end in phase == Phase.Ending ? scenario.Finally.Reverse() : [])
            Begin(machine, 0, end);
    }

    static void Begin(Machine machine, int thread, Procedure procedure)
    {
        machine.Select(thread);
        machine.Call(machine.Session.Codes[procedure], [machine.Peek(Instance(machine))], [], isAlone: thread == 0);
        machine.Thread.Status = Status.Ready;
    }
}
