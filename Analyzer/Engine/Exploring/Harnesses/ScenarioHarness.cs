using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Constructs the scenario, runs each of its threads once, and then its end.</summary>
sealed class ScenarioHarness(Scenario scenario) : Harness(scenario.Model, scenario.Threads.Length)
{
    public override string NameOf(int thread) => thread == 0 ? scenario.Name : scenario.Threads[thread - 1].Name;

    public override RuntimeType Exception(string name) => scenario.Exceptions(name);

    public override IEnumerable<Move> Starts(State state) => state is { Phase: Phase.Constructing, Memory.IsEmpty: true } ? [new(0, -1, -1)] : [];

    /// <summary>Makes the move, and then runs each thread that can run without another step.</summary>
    public override State Make(Machine machine, Move move)
    {
        long instance = machine.Objects.FieldCell(Objects.Statics, scenario);
        void Begin(int thread, Procedure procedure)
        {
            machine.Select(thread);
            machine.Call(machine.Session.Codes[procedure], [machine.Peek(instance)], [], isAlone: thread == 0);
            machine.Thread.Status = Status.Ready;
        }
        if (machine.Phase == Phase.Constructing && machine.Peek(instance).IsNull)
        {
            machine.Poke(instance, new(ValueKind.Object, machine.Allocate(scenario, new(scenario.Type))));
            Begin(0, scenario.Constructor);
        }
        machine.Select(move.Thread);
        machine.Take(move);
        while (machine.Phase != Phase.Ended && !Array.Exists(machine.Threads, thread => thread is { Status: Status.Choosing, IsAlone: true }))
        {
            if (Array.FindIndex(machine.Threads, thread => thread.Status == Status.Ready) is >= 0 and var ready)
            {
                machine.Select(ready);
                machine.Run();
            }
            else if (!Array.TrueForAll(machine.Threads, thread => thread.IsFinished))
                break;
            else if (++machine.Phase == Phase.Running)
                scenario.Threads.Select((procedure, i) => (i + 1, procedure)).ToList().ForEach(each => Begin(each.Item1, each.procedure));
            else if (machine.Phase == Phase.Ending)
                scenario.Finally.Reverse().ToList().ForEach(procedure => Begin(0, procedure));
        }
        return machine.State;
    }
}
