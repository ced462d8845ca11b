using RgCheck.Engine.Exploring;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Support;
using Xunit.Abstractions;
using Scenario = RgCheck.Logic.Program.Scenario;

namespace RgCheck.Tests.Exploring;

/// <summary>Random programs end in the same states whether or not the explorer makes quiet accesses at once.</summary>
public sealed class ReductionTests(ITestOutputHelper output)
{
    const int MostStates = 30_000;

    static readonly string[] Places =
    [
        "x",
        "y",
        "items[0]",
        "items[1]",
        "items[v & 1]",
        "node.Value",
        "n.Value",
        "pair.A",
    ];

    [Fact]
    public void The_reductions_neither_lose_nor_add_an_outcome()
    {
        (int compared, long reduced, long full) = (0, 0, 0);
        for (int seed = 0; seed < Seeded.Cases(30); seed++)
        {
            string source = Program(new(seed));
            Scenario scenario = Exploration.Bind(Exploration.Compiled(source), "Random");
            foreach (MemoryRules model in MemoryRules.All)
            {
                (Session Session, Outcome Outcome) all = Exploration.Run(
                    scenario with
                    {
                        Model = model,
                    },
                    reduces: false,
                    MostStates
                );
                if (all.Outcome.StoppedAt is not null)
                    continue;
                (Session Session, Outcome Outcome) some = Exploration.Run(scenario with { Model = model });
                Assert.True(
                    all.Outcome.Failure is null && some.Outcome.Failure is null,
                    $"{all.Outcome.Failure ?? some.Outcome.Failure}\n{source}"
                );
                (HashSet<string> expected, HashSet<string> actual) = (Outcomes(all), Outcomes(some));
                Assert.True(
                    expected.SetEquals(actual),
                    $"Seed {seed} under {model.Name} loses [{string.Join("; ", expected.Except(actual))}] and adds [{string.Join("; ", actual.Except(expected))}]:\n{source}"
                );
                (compared, reduced, full) = (compared + 1, reduced + some.Outcome.States, full + all.Outcome.States);
            }
        }
        output.WriteLine($"{compared} explorations compared: {reduced} states with the reductions, {full} without");
        Assert.InRange(reduced, 1, full / 2);
    }

    static HashSet<string> Outcomes((Session Session, Outcome Outcome) run) =>
        [
            .. run.Outcome.Ends.Select(end =>
                string.Join(
                    " ",
                    end.Memory.Cells.Select(cell => (run.Session.Objects.FieldAt(cell.Cell)?.Name, cell.Value.Bits))
                        .Where(cell => cell.Name is ['r', _] or "x" or "y")
                        .Order()
                        .Select(cell => $"{cell.Name}={cell.Bits}")
                )
            ),
        ];

    static string Program(Random random)
    {
        int threads = random.Next(4) == 0 ? 3 : 2,
            written = 0;
        string[] places = [.. Places.Where((_, i) => i < 2 || random.Next(3) == 0)];
        string Statement(bool nests = true) =>
            (random.Next(nests ? 18 : 15), random.Pick(places), ++written) switch
            {
                (< 3, var place, var value) => $"{place} = {value};",
                (< 6, var place, _) => $"v = {place}; seen = seen * 16 + v;",
                (6, var place, var value) => $"Volatile.Write(ref {place}, {value});",
                (7, var place, _) => $"v = Volatile.Read(ref {place}); seen = seen * 16 + v;",
                (8, var place, var value) =>
                    $"seen = seen * 16 + {random.Pick($"Interlocked.Exchange(ref {place}, {value})", $"Atomic.Exchange(ref {place}, {value}, Ordering.{random.Pick("Relaxed", "Acquire", "Release")})")};",
                (9, _, _) => random.Pick(
                    "Interlocked.MemoryBarrier();",
                    "Volatile.ReadBarrier();",
                    "Volatile.WriteBarrier();"
                ),
                (10, var place, _) => $"{place} = v;",
                (11, _, var value) => $"node = n = new Node {{ Value = {value} }};",
                (12, _, _) => "n = node; seen = seen * 16 + n.Value;",
                (13, _, var value) => $"pair = new Pair {{ A = {value}, B = {value} }};",
                (14, _, _) => "{ Pair p = pair; seen = seen * 256 + p.A * 16 + p.B; }",
                (15, _, _) => $"lock (gate) {{ {Statement(false)} }}",
                _ => $"if (v {random.Pick("==", "!=")} 0) {{ {Statement(false)} }}",
            };
        return $$"""
            {{Checker.Usings}}
            [Scenario] sealed class Random
            {
                sealed class Node { public int Value; }
                struct Pair { public int A, B; }
                readonly object gate = new();
                readonly int[] items = new int[2];
                readonly Node first = new();
                Node node;
                Pair pair;
                int x, y;
                long r0, r1, r2;
                Random() => node = first;
                {{string.Concat(Enumerable.Range(0, threads).Select(i =>
                    $"[Thread] void T{i}() {{ int v = 0; long seen = 0; Node n = first; {string.Join(" ", Enumerable.Range(0, random.Next(2, 7 - threads)).Select(_ => Statement()))} r{i} = seen; }}\n"))}}
            }
            """;
    }
}
