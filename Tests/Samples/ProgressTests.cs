using Microsoft.CodeAnalysis;
using RgCheck.Tests.Proofs;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Samples;

/// <summary>What the samples promise of progress, and twins that are safe but break the promise.</summary>
public sealed class ProgressTests
{
    [Theory]
    [InlineData("TicketLock", "starvation-free: Enter, Exit; given calls of Exit")]
    [InlineData("PetersonLock", "starvation-free: Enter, Exit, Increment; given calls of Exit")]
    [InlineData("TestAndTestAndSetLock", "deadlock-free: Enter, Exit; given calls of Exit")]
    [InlineData("TreiberStack", "deadlock-free: Push, TryPop")]
    [InlineData("FifoBuffer", "starvation-free: Insert, Remove; given calls of Remove, Insert")]
    public async Task The_proof_names_each_promise_and_what_it_rests_on(string name, string promise) =>
        Assert.Contains(await Checker.RunAsync(Sample.Compile(name, Sample.Source(name))), diagnostic =>
            diagnostic.Message().StartsWith(name + ": proved", StringComparison.Ordinal)
            && diagnostic.Message().EndsWith("; " + promise, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData(
        "TicketLock",
        "WaitsFor(Queue.Head,",
        "WaitsFor(Queue.Last,",
        "RG3001",
        "uint ticket = Interlocked.Increment(ref next) - 1;"
    )]
    [InlineData(
        "ClhLock",
        "Atomic.Read(ref prev->Pending, Ordering.Acquire))",
        "Atomic.Read(ref prev->Pending, Ordering.Acquire) | thread == 1)",
        "RG3001",
        "WaitsFor(Queue.Head, Queue.IndexOf(Me));"
    )]
    [InlineData("McsLock", "At(\"linking\");", "At(\"linking\"); while (thread == 1) { }", "RG3001", "thread == 1")]
    [InlineData(
        "McsLock",
        "WaitsFor(nodes[Me].Next == None ? Queue[1] : Me, 0);",
        "",
        "RG3001",
        "(next = Volatile.Read(ref nodes[thread].Next)) == None"
    )]
    [InlineData(
        "PetersonLock",
        " && Volatile.Read(ref turn) != me)",
        ")",
        "RG3001",
        "WaitsFor(wants[other] && turn != me ? other : me, turn == me ? 0 : StepsToYield(phase[other]));"
    )]
    [InlineData(
        "TestAndTestAndSetLock",
        "DeadlockFree",
        "StarvationFree",
        "RG3001",
        "Interlocked.Exchange(ref state, Taken) != Free"
    )]
    [InlineData("PageAllocator", "            i++;", "if (i < 0) i++;", "RG3001", "found == None")]
    [InlineData("PageAllocator", "if (found != None)", "if (found == None) return None;", "RG1002", "return None;")]
    [InlineData("PageAllocator", "used.Length + 3L", "used.Length + 2L", "RG3001", "gate.Exit();")]
    [InlineData(
        "PreemptiveScheduler",
        "locks[Math.Min(cpu, victim)].Enter();\n        locks[Math.Max(cpu, victim)].Enter();",
        "locks[cpu].Enter(); locks[victim].Enter();",
        "RG3002",
        "locks[victim].Enter()"
    )]
    [InlineData("FifoBuffer", "WakeFirst(partners);", "", "RG1003", "gate.Exit();")]
    public Task A_twin_is_refused(string name, string old, string mistake, string id, string at) =>
        Expect.ReportAsync(Sample.Compile(name, Sample.Source(name).With(old, mistake)), id, at);

    [Fact]
    public Task An_MCS_release_must_wait_for_a_late_successor() =>
        Expect.ReportAsync(
            Sample
                .Source("McsLock")
                .With(
                    "int next;",
                    "int next; if (Volatile.Read(ref nodes[thread].Next) == None) { Ghost(Queue = Queue.Tail); return; }"
                ),
            "RG1003",
            "Volatile.Read(ref nodes[thread].Next) == None"
        );

    [Fact]
    public Task A_process_may_not_be_created_with_preemption_on() =>
        Expect.ReportAsync(
            Sample.Compile(
                "PreemptiveScheduler",
                Sample
                    .Source("PreemptiveScheduler")
                    .With(
                        "Create(cpu, child);\n        cpus.EnablePreemption();",
                        "cpus.EnablePreemption(); Create(cpu, child);"
                    )
                    .With("Holds(cpus, cpu) && ", "")
                    .With("[Ensures(\"Holds(cpus, cpu)\")]", "")
            ),
            "RG3002",
            "locks[cpu].Enter()"
        );

    [Fact]
    public async Task A_lock_that_retries_starves_a_thread_in_a_loop_after_a_prefix()
    {
        Diagnostic error = Assert.Single(
            (
                await Checker.RunAsync(
                    CaseTests
                        .SourceOf("Proofs/CasLock")
                        .With("public void Enter", "[StarvationFree] public void Enter")
                        .With("public void Exit", "[Obligation] public void Exit")
                )
            ).Problems()
        );

        Assert.Equal("RG3001", error.Id);
        Assert.Matches(
            @"This execution fails: thread \d starves at 'state' .*, after .*; then this loop for ever: ",
            error.Message()
        );
        Assert.Contains(
            "again and again: thread 1 writes 0 to 'state'",
            error.Properties["trace"],
            StringComparison.Ordinal
        );
    }
}
