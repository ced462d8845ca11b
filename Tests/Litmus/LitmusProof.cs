using RgCheck.Tests.Support;
using static RgCheck.Tests.Litmus.Statement;

namespace RgCheck.Tests.Litmus;

/// <summary>
/// A litmus program as a verified class whose invariant lists its sequentially consistent states. No such state shows
/// the outcome, so a proof under a model that allows the outcome is a false proof.
/// </summary>
sealed class LitmusProof(LitmusCase litmus)
{
    readonly Interleavings program = new(litmus);

    public string Source(MemoryModel model) =>
        $$"""
            {{Checker.Usings}}
            [Verified(MemoryModel.{{model}}, Threads = {{litmus.Threads.Length}})]
            [Invariant("{{AnyOf(
                program.States,
                [.. program.Ghosts.Order(StringComparer.Ordinal), .. program.Locations]
            )}}")]
            {{string.Join("\n", ThreadRelies().Concat(LocationRelies()).Select(rely => $"[Rely(\"{rely}\")]"))}}
            public sealed partial class Litmus
            {
                int {{string.Join(", ", program.Locations)}};
                [Ghost] int {{string.Join(", ", program.Ghosts)}};

            {{string.Join("\n\n", litmus.Threads.Select(Method))}}
            }
            """;

    // A decision tree over the variables, which the solver takes far faster than a flat list of states.
    static string AnyOf(IEnumerable<IReadOnlyDictionary<string, int>> states, string[] variables) =>
        string.Join(
            " || ",
            states
                .GroupBy(state => state[variables[0]])
                .OrderBy(alike => alike.Key)
                .Select(alike =>
                    $"{variables[0]} == {alike.Key}" + (variables is [_] ? "" : $" && ({AnyOf(alike, variables[1..])})")
                )
        );

    // The postcondition says that a thread runs its method only once.
    static string Method(string code, int thread)
    {
        int pc = 0;
        string Annotate(Statement statement) =>
            statement switch
            {
                Load load =>
                    $"{load.Code}; Ghost({RegisterOf(load.Local)} = {load.Local}); Ghost(pc{thread} = {++pc});",
                Store { OnlyIf: { } local } => $"if ({local} == 1) {{ {statement.Code}; Ghost(pc{thread} = {++pc}); }}",
                Store => $"{statement.Code}; Ghost(pc{thread} = {++pc});",
                _ => $"{statement.Code};",
            };
        return $$"""
                [Requires("Me == {{thread}} && pc{{thread}} == 0"), Ensures("pc{{thread}} != 0")]
                public void Thread{{thread}}()
                {
                    {{string.Join("\n        ", ParseThread(code).Select(Annotate))}}
                }
            """;
    }

    /// <summary>A thread's ghosts are its own, its counter only grows, and each of its registers is set once.</summary>
    IEnumerable<string> ThreadRelies()
    {
        foreach ((int thread, Access[] accesses) in program.Threads.Index())
        {
            foreach (string ghost in program.GhostsOf(thread))
                yield return $"Implies(Me == {thread}, {Same(ghost)})";
            yield return $"Old(pc{thread}) <= pc{thread}";
            foreach ((int pc, Access access) in accesses.Index())
            {
                if (access is Load load)
                    yield return $"Implies(Old(pc{thread}) > {pc}, {Same(RegisterOf(load.Local))})";
            }
        }
    }

    /// <summary>A location changes only when one of the stores to it happens.</summary>
    IEnumerable<string> LocationRelies()
    {
        foreach (string location in program.Locations)
        {
            (int Thread, int Pc)[] stores =
            [
                .. from thread in program.Threads.Index()
                from access in thread.Item.Index()
                where access.Item is Store && access.Item.Location == location
                select (thread.Index, access.Index),
            ];
            yield return $"Implies({string.Join(" && ", stores.Select(store => Same($"(pc{store.Thread} > {store.Pc})")))}, {Same(location)})";
            if (stores.DistinctBy(store => store.Thread).ToArray() is [var writer])
                yield return $"Implies(Me == {writer.Thread}, {Same(location)})";
        }
    }

    static string Same(string expression) => $"{expression} == Old({expression})";
}
