using System.Collections.Immutable;
using RgCheck.Logic.Program;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering.Modelled;

/// <summary>
/// Decides whether a procedure of the program model has a run with a given trace. The model leaves some choices open, so
/// this searches for them: it takes the failed run that came furthest, and deviates from it at one more choice.
/// </summary>
static class Replay
{
    const int MostRuns = 600;

    /// <param name="made">If the procedure is a constructor, the type of what it makes.</param>
    public static OutcomeException Of(Procedure procedure, DataType? made, Trace trace)
    {
        OutcomeException? furthest = null;
        var untried = new PriorityQueue<ImmutableArray<int>, (int Progress, int Choice)>([([], (0, 0))]);
        for (int runs = 0; runs < MostRuns && untried.TryDequeue(out ImmutableArray<int> deviations, out _); runs++)
        {
            var follower = new Follower(trace, deviations);
            OutcomeException outcome = Run(procedure, made, trace, follower);
            if (outcome.Verdict != Verdict.Differs)
                return outcome;
            if (furthest is null || outcome.Progress > furthest.Progress)
                furthest = outcome;

            for (int choice = deviations.LastOrDefault(-1) + 1; choice < follower.Choices.Count; choice++)
            {
                if (follower.Choices[choice] <= outcome.Progress)
                    untried.Enqueue(deviations.Add(choice), (deviations.Length - outcome.Progress, -choice));
            }
        }
        return furthest!;
    }

    /// <summary>A reference to a new object, or a <c>ref</c> to a new struct.</summary>
    public static Value Blank(DataType type) =>
        type is StructType ? new Variable(new() { Length = 1 }, 0L, type, []) : new Instance(new());

    static OutcomeException Run(Procedure procedure, DataType? made, Trace trace, Follower follower)
    {
        try
        {
            ImmutableArray<Local> parameters = procedure.Body.Parameters;
            List<Value> arguments = [];
            foreach ((Local parameter, ImmutableArray<Datum> scalars) in parameters.Zip(trace.Arguments))
            {
                bool isMade = made is not null && arguments.Count == 0;
                arguments.Add(isMade ? Blank(made!) : Import(parameter.Type, new(scalars), follower));
            }

            if (new ModelRun(follower).Call(procedure, arguments) is not var (result, type))
                return follower.End(Ending.Throws);
            return made is null
                ? follower.End(Ending.Returns, result, type)
                : follower.End(Ending.Returns, arguments[0], parameters[0].Type);
        }
        catch (OutcomeException outcome)
        {
            return outcome;
        }
    }

    static Value Import(DataType type, Queue<Datum> scalars, Follower follower) =>
        Value.Build(type, (_, part) => follower.Import(scalars.Dequeue(), part));
}
