using System.Text.RegularExpressions;
using RgCheck.Tests.Samples;
using static RgCheck.Logic.Memory.BarrierKind;
using static RgCheck.Tests.Barriers.WrittenBarrier;

namespace RgCheck.Tests.Package;

/// <summary>RgCheck as a user gets it: the package, under the real <c>dotnet build</c> and <c>dotnet format</c>.</summary>
[Collection(nameof(Consumer))]
public sealed class PackageTests(Consumer project)
{
    static readonly string Lock = Sample.Source("TestAndTestAndSetLock");

    [Fact]
    public async Task A_correct_lock_builds_clean_for_two_targets_at_once_and_is_reported()
    {
        project.Write(("Lock", Lock));
        Command build = (
            await project.RunAsync("build", "--no-restore", "-tl:off", "-warnaserror", "-m:2", "-p:RgCheckReport=true")
        ).AssertExit(0);
        Assert.Equal(
            2,
            Regex.Count(
                build.Output,
                @"TestAndTestAndSetLock: proved under DotNet for any number of threads \(\d+ conditions\)"
            )
        );
    }

    [Fact]
    public async Task An_editorconfig_sets_the_model_and_the_severity_for_its_files()
    {
        project.Write(
            (
                "Ring",
                AllPlain(Sample.Source("RingBuffer")).Replace("MemoryModel.DotNet, ", "", StringComparison.Ordinal)
            ),
            ("Peterson", WithoutFences(Sample.Source("PetersonLock"))),
            (
                ".editorconfig",
                "[Ring.cs]\nrgcheck.model = X86Tso\n[Peterson.cs]\ndotnet_diagnostic.RG2001.severity = suggestion\n"
            )
        );
        Assert.Contains(
            "RingBuffer: proved under X86Tso",
            (await project.BuildAsync("net10.0", "-p:RgCheckReport=true")).AssertExit(0).Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Switching_it_off_lasts_for_that_build_only()
    {
        project.Write(("Peterson", WithoutFences(Sample.Source("PetersonLock"))));
        (await project.BuildAsync("net10.0", "-p:RgCheckVerify=false")).AssertExit(0);
        Assert.Contains("RG2001", (await project.BuildAsync("net10.0")).AssertOneError(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_violated_guarantee_fails_the_build()
    {
        string anyoneUnlocks = Lock.With("Requires(\"holder == Me\"), ", "");
        project.Write(("Lock", anyoneUnlocks));
        Assert.Contains(
            $"Lock.cs{anyoneUnlocks.PositionOf("Volatile.Write")}: error RG1004",
            (await project.BuildAsync("net10.0")).AssertOneError(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_typo_in_a_specification_is_a_compiler_error_at_its_column()
    {
        string typo = Lock.With("(holder == Nobody ?", "(hodler == Nobody ?");
        project.Write(("Lock", typo));
        Assert.Contains(
            $"Lock.cs{typo.PositionOf("hodler")}: error CS0103",
            (await project.BuildAsync("net10.0")).AssertOneError(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_wrong_solver_path_gives_one_error_that_names_it()
    {
        project.Write(("Lock", Lock));
        Assert.Matches(
            "error RG0001: .*no-such-z3",
            (await project.BuildAsync("net10.0", "-p:RgCheckZ3Path=no-such-z3")).AssertOneError()
        );
    }

    [Fact]
    public async Task Dotnet_format_adds_the_missing_barriers()
    {
        project.Write(
            ("Simpson", AllPlain(Sample.Source("FourSlotRegister")).Under(MemoryModel.X86Tso)),
            ("Peterson", WithoutFences(Sample.Source("PetersonLock")).Under(MemoryModel.X86Tso)),
            ("Ring", AllPlain(Sample.Source("RingBuffer")))
        );

        (await project.RunAsync("format", "analyzers", "--diagnostics", "RG2001", "--no-restore")).AssertExit(0);

        Assert.Equal([FullFence, FullFence], KindsIn(project.Read("Simpson")));
        Assert.Single(KindsIn(project.Read("Peterson")), FullFence);
        Assert.Equal([VolatileRead, VolatileWrite], KindsIn(project.Read("Ring")).Distinct().Order());
        (await project.BuildAsync("net8.0")).AssertExit(0);
    }
}
