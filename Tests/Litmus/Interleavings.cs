using System.Globalization;
using static RgCheck.Tests.Litmus.Statement;
using State = System.Collections.Immutable.ImmutableSortedDictionary<string, int>;

namespace RgCheck.Tests.Litmus;

/// <summary>Every state of a litmus program under sequential consistency. <c>pc0</c> counts the accesses that thread 0 has made.</summary>
sealed class Interleavings
{
    /// <summary>Keyed by the state as a condition, in the form that outcomes have.</summary>
    readonly SortedDictionary<string, State> reached = new(StringComparer.Ordinal);

    public Interleavings(LitmusCase litmus)
    {
        Threads = [.. litmus.Threads.Select(code => ParseThread(code).OfType<Access>().ToArray())];
        Locations = [.. Threads.SelectMany(thread => thread).Select(access => access.Location).Distinct()];
        Ghosts = [.. Enumerable.Range(0, Threads.Length).SelectMany(GhostsOf)];
        Visit(State.Empty.AddRange(Locations.Concat(Ghosts).Select(name => KeyValuePair.Create(name, 0))));
    }

    public Access[][] Threads { get; }

    public string[] Locations { get; }

    public string[] Ghosts { get; }

    public IEnumerable<State> States => reached.Values;

    public IEnumerable<string> GhostsOf(int thread) =>
        Threads[thread].OfType<Load>().Select(load => RegisterOf(load.Local)).Prepend($"pc{thread}");

    public bool CanEndIn(string outcome) =>
        reached.Any(each =>
            !Successors(each.Value).Any() && !outcome.Split(" && ").Except(each.Key.Split(" && ")).Any()
        );

    void Visit(State state)
    {
        if (
            !reached.TryAdd(string.Join(" && ", state.Select(variable => $"{variable.Key} == {variable.Value}")), state)
        )
            return;
        foreach (State next in Successors(state))
            Visit(next);
    }

    IEnumerable<State> Successors(State state)
    {
        int ValueOf(string operand) =>
            char.IsDigit(operand[0]) ? int.Parse(operand, CultureInfo.InvariantCulture) : state[RegisterOf(operand)];
        for (int thread = 0; thread < Threads.Length; thread++)
        {
            int pc = state[$"pc{thread}"];
            State advanced = state.SetItem($"pc{thread}", pc + 1);
            switch (Threads[thread].ElementAtOrDefault(pc))
            {
                case Load load:
                    yield return advanced.SetItem(RegisterOf(load.Local), state[load.Location]);
                    break;
                case Store store when store.OnlyIf is null || ValueOf(store.OnlyIf) == 1:
                    yield return advanced.SetItem(store.Location, ValueOf(store.Value));
                    break;
            }
        }
    }
}
