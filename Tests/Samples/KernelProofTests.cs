using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Samples;

/// <summary>The kernel samples and their twins. Each row gives the change, the diagnostic, and the code that it points at.</summary>
public sealed class KernelProofTests
{
    public static TheoryData<string> Names { get; } = [.. Sample.Kernel];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_kernel_sample_is_proved_with_nothing_assumed(string name)
    {
        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(Sample.Compile(name, Sample.Source(name)));

        Assert.All(diagnostics, diagnostic => Assert.Equal("RG0007", diagnostic.Id));
        Assert.Contains(diagnostics, diagnostic =>
            diagnostic
                .Message()
                .StartsWith($"{name}: proved under DotNet for any number of threads", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(
        "process->Value.Timeslice = Quantum;",
        "process->Value.Timeslice = queues[cpu]->Value.Timeslice;",
        "RG1008",
        "queues[cpu]"
    )]
    [InlineData(
        "Process.InsertAfter(queues[cpu], process);",
        "Process.InsertAfter(queues[0], process);",
        "RG1008",
        "queues[0]"
    )]
    [InlineData("Process.Remove(current[cpu]);", "", "RG1011", "cpus.EnablePreemption();")]
    [InlineData(
        "registers[cpu] = current[cpu]->Value.Saved;",
        "registers[cpu] = old->Value.Saved;",
        "RG1003",
        "cpus.EnablePreemption();"
    )]
    [InlineData(
        "Create(cpu, child);",
        "Create(cpu, child); child->Value.Timeslice = 1;",
        "RG1008",
        "child->Value.Timeslice"
    )]
    public Task PreemptiveScheduler(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(PreemptiveScheduler), old, mistake, id, at);

    [Theory]
    [InlineData(
        "Enqueue(cpus.Count + channel, sleeper);",
        "Enqueue(cpu, sleeper);",
        "RG1003",
        "cpus.EnablePreemption();"
    )]
    [InlineData(
        "Tcb* sleeper = running[cpu];\n        RunNext(cpu);",
        "Tcb* sleeper = running[cpu];",
        "RG1011",
        "cpus.EnablePreemption();"
    )]
    public Task CooperativeScheduler(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(CooperativeScheduler), old, mistake, id, at);

    [Theory]
    [InlineData(
        "cpus.DisablePreemption();\n        int cpu = cpus.Current;\n        Node* node",
        "int cpu = cpus.Current; cpus.DisablePreemption(); Node* node",
        "RG1008",
        "counts[cpu]"
    )]
    [InlineData("counts[cpu] = 0;", "", "RG1003", "cpus.EnablePreemption();")]
    public Task PerCpuCache(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(PerCpuCache), old, mistake, id, at);

    [Theory]
    [InlineData("used[found] = true;", "used[i] = true;", "RG1003", "gate.Exit();")]
    [InlineData("if (quotas[thread] < 1)", "if (quotas[thread] < 0)", "RG1010", "return found;")]
    public Task PageAllocator(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(PageAllocator), old, mistake, id, at);

    [Theory]
    [InlineData(
        "--references[page] == 0",
        "--references[page] <= 1",
        "RG1007",
        "Assert(owners[page].Count == 1 && owners[page].Contains(Me));"
    )]
    [InlineData("references[page]++;", "", "RG1003", "gate.Exit();")]
    public Task AddressSpaces(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(AddressSpaces), old, mistake, id, at);

    [Theory]
    [InlineData("Request.Remove(seen);", "", "RG1011", "NativeMemory.Free(seen)")]
    public Task RequestQueue(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(RequestQueue), old, mistake, id, at);

    [Theory]
    [InlineData(
        "(bool any, int first) = (!Node.IsEmpty(head), head->Next->Value);",
        "bool any = !Node.IsEmpty(head); gate.Exit(); gate.Enter(); int first = head->Next->Value;",
        "RG1010",
        "return any;"
    )]
    [InlineData("Node.Append(head, node);", "Node.InsertAfter(head, node);", "RG1003", "gate.Exit();")]
    public Task SharedQueue(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(SharedQueue), old, mistake, id, at);

    [Theory]
    [InlineData(
        "while (!IsFirst(removers, thread) || count == 0)",
        "while (!IsFirst(removers, thread))",
        "RG1003",
        "gate.Exit();"
    )]
    [InlineData(
        "while (sender != Nobody)",
        "if (sender != Nobody)",
        "RG1004",
        "(isReceived, message, sender) = (false, value, thread);"
    )]
    public Task FifoBuffer(string old, string mistake, string id, string at) =>
        ReportsAsync(nameof(FifoBuffer), old, mistake, id, at);

    static Task ReportsAsync(string name, string old, string mistake, string id, string at) =>
        Expect.ReportAsync(Sample.Compile(name, Sample.Source(name).With(old, mistake)), id, at);
}
