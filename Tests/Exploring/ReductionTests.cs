using System.Collections.Concurrent;
using RgCheck.Explorer;
using RgCheck.Explorer.Search;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Support;
using Xunit.Abstractions;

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
        int compared = 0;
        long reduced = 0;
        long full = 0;
        for (int seed = 0; seed < Seeded.Cases(30); seed++)
        {
            string source = Program(new(seed));
            LoadedProgram program = Exploration.Load(Exploration.Compiled(source));
            foreach (MemoryRules model in MemoryRules.All)
            {
                (SearchResult all, HashSet<string> expected) = Explore(program, model, reduces: false);
                if (all.Limit is not null)
                    continue;

                (SearchResult some, HashSet<string> actual) = Explore(program, model, reduces: true);
                string? problem = all.Problem() ?? some.Problem();
                string lost = string.Join("; ", expected.Except(actual));
                string added = string.Join("; ", actual.Except(expected));
                Assert.True(problem is null, $"Seed {seed} under {model.Name} gives {problem}:\n{source}");
                Assert.NotEmpty(expected);
                Assert.True(
                    expected.SetEquals(actual),
                    $"Seed {seed} under {model.Name} loses [{lost}] and adds [{added}]:\n{source}"
                );

                compared++;
                reduced += some.States;
                full += all.States;
            }
        }
        output.WriteLine($"{compared} explorations compared: {reduced} states with the reductions, {full} without");
        Assert.InRange(reduced, 1, full / 2);
    }

    static (SearchResult Result, HashSet<string> Outcomes) Explore(
        LoadedProgram program,
        MemoryRules model,
        bool reduces
    )
    {
        ConcurrentQueue<string> outcomes = [];
        var request = new ScenarioRequest("Random", model, MostStates, Preemptions: null);
        var search = new ScenarioSearch(program, request, CancellationToken.None)
        {
            Reduces = reduces,
            Ended = end => outcomes.Enqueue(Outcome(end)),
        };
        SearchResult result = Threads.Run(() => search.Search(new(model, [], IsQuick: false)));
        return (result, [.. outcomes]);
    }

    /// <summary>Only static fields outlast an execution, so the scenario copies its results into some at its end.</summary>
    static string Outcome(State end)
    {
        IEnumerable<string> pages = end.Memory.Pages.Select(page =>
            string.Join(" ", page.Words.Select(word => word.Bits))
        );
        return string.Join(" | ", pages.Order(StringComparer.Ordinal));
    }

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
                static long endX, endY, end0, end1, end2;
                Random() => node = first;
                [Finally] void End() => (endX, endY, end0, end1, end2) = (x, y, r0, r1, r2);
                {{string.Concat(Enumerable.Range(0, threads).Select(i =>
                    $"[Thread] void T{i}() {{ int v = 0; long seen = 0; Node n = first; {string.Join(" ", Enumerable.Range(0, random.Next(2, 7 - threads)).Select(_ => Statement()))} r{i} = seen; }}\n"))}}
            }
            """;
    }
}
