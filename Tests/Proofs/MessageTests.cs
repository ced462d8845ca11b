using Microsoft.CodeAnalysis;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>A diagnostic sits on the code at fault, points at the clause, and speaks in the user's names.</summary>
public sealed class MessageTests
{
    [Theory]
    [InlineData("Proofs/CasLock/enter-twice", "RG1001", "Enter()", "\"holder != Me\"")]
    [InlineData("Rules/AliasedArguments/may-be-one-variable", "RG1002", "Pair", "\"a < b\"")]
    [InlineData(
        "Rules/Step/breaks-invariant",
        "RG1003",
        "Interlocked.Exchange(ref level, 10);",
        "\"0 <= level && level <= 9\""
    )]
    [InlineData(
        "Rules/Step/two-steps",
        "RG1004",
        "Volatile.Write(ref level, Math.Max(level, 5));",
        "\"Old(level) <= level\""
    )]
    [InlineData("Proofs/SeqLock/no-parity-test", "RG1007", "Assert(a == b);", null)]
    [InlineData("Proofs/CasLock/touch-after-unlock", "RG1008", "count", "\"holder == Me\"")]
    [InlineData("Rules/Safety/past-the-end", "RG1009", "items[i]", null)]
    [InlineData("Proofs/RingBuffer/plain-poll", "RG2001", "tail", null)]
    [InlineData("Proofs/FenceRequirements/plain-release", "RG2002", "ready", "Fence(Ordering.Release)")]
    [InlineData("Language/Evaluation/catch", "RG0003", "catch { return 0; }", null)]
    [InlineData("Rules/Escape/unknown-call", "RG0003", "Array.Clear(cells)", null)]
    public async Task One_fault_gives_one_error_at_its_place(string name, string id, string place, string? clause)
    {
        Diagnostic error = Assert.Single((await Checker.RunAsync(CaseTests.SourceOf(name))).Problems());

        int steps = error.Properties.GetValueOrDefault("trace")?.Split('\n').Length ?? 0;
        Assert.Equal(
            (id, place, clause),
            (error.Id, error.Location.Text(), error.AdditionalLocations.SkipLast(steps).SingleOrDefault()?.Text())
        );
    }

    [Fact]
    public async Task A_missing_fence_names_both_accesses_the_clause_and_the_cure()
    {
        Diagnostic error = Assert.Single(
            (await Checker.RunAsync(CaseTests.SourceOf("Proofs/Peterson/no-fence"))).Problems()
        );

        Assert.Equal(
            "the read of 'wants[1 - me]' may run before the write to 'turn' (line 34), which breaks the invariant on line 18; add a full fence after line 34",
            error.Message().Split(". This execution fails")[0]
        );
    }

    [Fact]
    public async Task A_barrier_that_only_the_proof_may_need_says_so()
    {
        Diagnostic error = Assert.Single(
            (await Checker.RunAsync(CaseTests.SourceOf("Rules/OwnedWhen/racy-while-shared"))).Problems(),
            each => each.Location.Text() == "b"
        );

        Assert.EndsWith("say so with [OwnedWhen]", error.Message(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_proof_states_its_model_threads_and_assumptions()
    {
        string[] messages =
        [
            .. (await Checker.RunAsync(CaseTests.SourceOf("Proofs/RingBuffer"))).Select(each =>
                $"{each.Id} {each.Message()}"
            ),
        ];

        Assert.Collection(
            messages,
            proved =>
                Assert.Matches(
                    @"^RG0007 RingBuffer: proved under DotNet for 2 threads \(\d+ conditions, 1 assumption\)$",
                    proved
                ),
            assumed => Assert.Equal("RG0006 RingBuffer: 't < long.MaxValue' is assumed, not proved", assumed)
        );
    }

    [Theory]
    [InlineData("Volatile.ReadBarrier();", null)]
    [InlineData("Interlocked.MemoryBarrier();", "with Volatile.ReadBarrier() in place of this full fence")]
    [InlineData("Volatile.ReadBarrier(); Volatile.WriteBarrier();", "without this barrier")]
    public async Task A_fence_that_is_stronger_than_needed_is_pointed_out(string barrier, string? advice)
    {
        string source = Case.Replace(CaseTests.SourceOf("Proofs/SeqLock"), "Volatile.ReadBarrier();", barrier);

        Diagnostic? found = (await Checker.RunAsync(source)).SingleOrDefault(each => each.Id == "RG2004");

        Assert.Equal(advice is null ? null : $"'SeqLock' is proved under DotNet {advice}", found?.Message());
    }
}
