using Microsoft.CodeAnalysis;
using RgCheck.CodeFixes;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;
using static RgCheck.Logic.Memory.BarrierKind;
using static RgCheck.Tests.Barriers.WrittenBarrier;

namespace RgCheck.Tests.Barriers;

/// <summary>From a sample with its barriers taken out, through the analyzer and the code fix, back to a proof.</summary>
public sealed class BarrierRepairTests
{
    [Theory]
    [InlineData("FourSlotRegister", 2)]
    [InlineData("PetersonLock", 1)]
    public async Task On_X86Tso_the_fix_adds_the_fences_of_Ridges_paper(string name, int fences)
    {
        string broken = WithoutFences(Sample.Source(name)).Under(MemoryModel.X86Tso);
        BarrierKind[] kinds = await RepairAsync(broken);
        Assert.Equal(KindsIn(broken).Concat(Enumerable.Repeat(FullFence, fences)).Order(), kinds.Order());
    }

    [Fact]
    public async Task On_X86Tso_Simpsons_plain_code_gets_two_fences_and_nothing_else() =>
        Assert.Equal(
            [FullFence, FullFence],
            await RepairAsync(AllPlain(Sample.Source("FourSlotRegister")).Under(MemoryModel.X86Tso))
        );

    [Theory]
    [InlineData("FourSlotRegister", 2)]
    [InlineData("PetersonLock", 1)]
    public async Task On_DotNet_plain_code_gets_no_more_full_fences_than_on_X86Tso(string name, int fences) =>
        Assert.Equal(fences, (await RepairAsync(AllPlain(Sample.Source(name)))).Count(kind => kind == FullFence));

    [Fact]
    public async Task The_plain_ring_buffer_gets_only_volatile_accesses() =>
        Assert.Equal(
            [VolatileRead, VolatileWrite],
            (await RepairAsync(AllPlain(Sample.Source("RingBuffer")))).Distinct().Order()
        );

    [Fact]
    public async Task The_plain_seqlock_gets_only_what_net8_has() =>
        Assert.Equal(
            [VolatileRead, VolatileWrite],
            (await RepairAsync(AllPlain(Sample.Source("SeqLock")), FixRunner.Net8)).Distinct().Order()
        );

    [Theory]
    [InlineData("TestAndTestAndSetLock")]
    [InlineData("DecrementSpinLock")]
    public async Task Fix_All_restores_a_plain_spin_lock_to_the_letter(string name) =>
        Assert.Equal(
            Sample.Source(name),
            await FixRunner.FixAllAsync(AllPlain(Sample.Source(name)), new BarrierCodeFix(), compilation =>
                Checker.RunAsync(compilation)
            )
        );

    [Fact]
    public async Task On_Arm64_relaxed_CLH_gets_the_three_orderings_of_Colvins_paper()
    {
        string clh = Sample.Source("ClhLock").Under(MemoryModel.Arm64);
        Assert.Equal([ReleaseOrdering, AcquireOrdering, ReleaseOrdering], KindsIn(clh));
        Assert.Equal(
            clh,
            await FixRunner.FixAllAsync(AllPlain(clh), new BarrierCodeFix(), compilation =>
                Checker.RunAsync(compilation)
            )
        );
    }

    [Fact]
    public async Task With_Interlocked_CLH_needs_only_the_other_two()
    {
        string clh = Sample
            .Source("ClhLock")
            .Under(MemoryModel.Arm64)
            .With(
                "Atomic.Exchange(ref tail, node, Ordering.Release)",
                "(Node*)Interlocked.Exchange(ref tail, (nint)node)"
            )
            .With("Node* tail;", "nint tail;")
            .With("tail = nodes + threads;", "tail = (nint)(nodes + threads);")
            .With("tail->Pending", "((Node*)tail)->Pending")
            .With("eta = tail", "eta = (Node*)tail")
            .With("tail == eta", "(Node*)tail == eta")
            .With("tail == reserved", "(Node*)tail == reserved");
        Assert.Equal([AcquireOrdering, ReleaseOrdering], KindsIn(clh));
        Assert.Equal(
            clh,
            await FixRunner.FixAllAsync(AllPlain(clh), new BarrierCodeFix(), compilation =>
                Checker.RunAsync(compilation)
            )
        );
    }

    /// <summary>The barriers after Fix All. It must give a proof that needs each added one at its full strength.</summary>
    static async Task<BarrierKind[]> RepairAsync(string broken, IEnumerable<MetadataReference>? references = null)
    {
        string? repaired = await FixRunner.FixAllAsync(
            broken,
            new BarrierCodeFix(),
            compilation => Checker.RunAsync(compilation),
            references
        );
        Assert.NotNull(repaired);
        await Expect.ProvedAsync(repaired, references);
        await Expect.BarriersNeededAsync(repaired, references, original: broken);
        return KindsIn(repaired);
    }
}
