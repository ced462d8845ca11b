// Times the generator and the prover in a warm process, as an editor runs them. Benchmarks/speed starts it.
using System.Diagnostics;
using System.Text.RegularExpressions;
using RgCheck.CheckBenchmark;

if (args is not [var samples, var host, var count] || !int.TryParse(count, out int repetitions))
{
    await Console.Error.WriteLineAsync("usage: RgCheck.CheckBenchmark SAMPLES_FOLDER SOLVER_HOST REPETITIONS");
    return 2;
}

const string Proved = "RG0007";
string mcs = await File.ReadAllTextAsync(Path.Combine(samples, "McsLock.cs")),
    ticket = await File.ReadAllTextAsync(Path.Combine(samples, "TicketLock.cs"));

for (int i = 0; i < 20; i++)
    await new Editor(host).CheckAsync(Proved, mcs);

await CompareEditAsync(
    "MCS after an edit to Enter",
    "nodes[thread].Busy = true;\n        nodes[thread].Next = None;",
    "nodes[thread].Next = None;\n        nodes[thread].Busy = true;"
);
await CompareEditAsync(
    "MCS after an edit to Exit",
    "nodes[next].Busy = false;",
    "ref Node heir = ref nodes[next];\n        heir.Busy = false;"
);
await CompareEditAsync("MCS after an edit to a comment", "first in, first out.", "first in,\n/// first out.");
await CompareAsync(
    "MCS barrier search : its proof",
    [mcs],
    "RG2",
    [Regex.Replace(mcs, @"Volatile\.Read\(ref ([^)]+)\)", "$1")]
);
await CompareAsync("100 types : 10 types", Tickets(10), Proved, Tickets(100));
await CompareAsync("200 steps : 20 steps", [Counter(20)], Proved, [Counter(200)]);
long peak = Process.GetProcessesByName("dotnet").Where(IsHost).Max(process => process.PeakWorkingSet64);
Console.WriteLine($"The largest solver host peaked at {peak >> 20} MB");
return 0;

// Their conditions differ, so that none is answered from the cache of another.
string[] Tickets(int types) =>
    [
        .. Enumerable
            .Range(0, types)
            .Select(i =>
                Regex
                    .Replace(ticket, @"\b(TicketLock|next|serving)\b", $"${{1}}{i}")
                    .Replace("serving" + i + " + 1)", $"serving{i} + {i + 1} - {i})", StringComparison.Ordinal)
            ),
    ];

static string Counter(int steps) =>
    $$"""
        [RgCheck.Verified, RgCheck.Invariant("0 <= low && low <= high"), RgCheck.Rely("Old(high) <= high")]
        public partial class Counter
        {
            long low, high;
            public void Run()
            {
                {{string.Concat(
            Enumerable.Range(1, steps).Select(i =>
                $"long seen{i} = Volatile.Read(ref high); if (seen{i} < {i}) Interlocked.CompareExchange(ref high, seen{i} + 1, seen{i}); else Volatile.Write(ref low, {i});\n"
            )
        )}}
            }
        }
        """;

static bool IsHost(Process process) =>
    File.ReadAllText($"/proc/{process.Id}/cmdline").Contains("RgCheck.SolverHost.dll\0", StringComparison.Ordinal)
    && process.Id != Environment.ProcessId;

Task CompareEditAsync(string name, string old, string edit) => ReportAsync(name, async () =>
    {
        var editor = new Editor(host);
        string edited = mcs.Contains(old, StringComparison.Ordinal)
            ? mcs.Replace(old, edit, StringComparison.Ordinal)
            : throw new InvalidOperationException($"McsLock.cs has no '{old}'");
        return (await editor.CheckAsync(Proved, mcs), await editor.CheckAsync(Proved, edited));
    });

Task CompareAsync(string name, string[] baseline, string expected, string[] work) =>
    ReportAsync(name, async () =>
        (await new Editor(host).CheckAsync(Proved, baseline), await new Editor(host).CheckAsync(expected, work))
    );

async Task ReportAsync(string name, Func<Task<(double Baseline, double Work)>> measure)
{
    const int WarmUps = 2;
    List<(double Baseline, double Work)> times = [];
    for (int i = 0; i < WarmUps + repetitions; i++)
        times.Add(await measure());
    double Median(Func<(double Baseline, double Work), double> part) =>
        times.Skip(WarmUps).Select(part).Order().ElementAt(repetitions / 2);
    (double baseline, double work) = (Median(each => each.Baseline), Median(each => each.Work));
    Console.WriteLine($"{name, -36} {work, 8:F2} {baseline, 12:F2} {work / baseline, 6:F2}");
}
