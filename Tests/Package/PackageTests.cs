using Microsoft.CodeAnalysis.Text;
using RgCheck.Tests.Samples;
using static RgCheck.Logic.Memory.BarrierKind;
using static RgCheck.Tests.Barriers.WrittenBarrier;

namespace RgCheck.Tests.Package;

/// <summary>RgCheck as a user gets it: the package, under the real <c>dotnet build</c> and <c>dotnet format</c>.</summary>
public sealed class PackageTests(Consumer project) : IClassFixture<Consumer>
{
    static readonly string Lock = Sample.Source("TestAndTestAndSetLock");

    [Theory]
    [InlineData("net8.0")]
    [InlineData("net10.0")]
    public async Task A_correct_lock_builds_clean_and_is_reported(string framework)
    {
        project.Write(("Lock", Lock));
        Dotnet build = await project.BuildAsync(framework, "-p:RgCheckReport=true");
        build.AssertSucceeded();
        Assert.Matches(@"TestAndTestAndSetLock: proved under DotNet for any number of threads \(\d+ conditions\)", build.Output);
    }

    [Fact]
    public async Task A_violated_guarantee_fails_the_build()
    {
        string anyoneUnlocks = Lock.With("Requires(\"holder == Me\"), ", "");
        project.Write(("Lock", anyoneUnlocks));
        Assert.Contains($"{Place(anyoneUnlocks, "Volatile.Write")}: error RG1004", (await project.BuildAsync("net10.0")).AssertOneError(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_typo_in_a_specification_is_a_compiler_error_at_its_column()
    {
        string typo = Lock.With("(holder == Nobody ?", "(hodler == Nobody ?");
        project.Write(("Lock", typo));
        Assert.Contains($"{Place(typo, "hodler")}: error CS0103", (await project.BuildAsync("net10.0")).AssertOneError(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wrong_solver_path_gives_one_error_that_names_it()
    {
        project.Write(("Lock", Lock));
        Assert.Matches("error RG0001: .*no-such-z3", (await project.BuildAsync("net10.0", "-p:RgCheckZ3Path=no-such-z3")).AssertOneError());
    }

    [Fact]
    public async Task Dotnet_format_adds_the_missing_barriers()
    {
        project.Write(
            ("Simpson", AllPlain(Sample.Source("FourSlotRegister")).Under(MemoryModel.X86Tso)),
            ("Peterson", WithoutFences(Sample.Source("PetersonLock")).Under(MemoryModel.X86Tso)),
            ("Ring", AllPlain(Sample.Source("RingBuffer"))));

        (await project.RunAsync("format", "analyzers", "--diagnostics", "RG2001", "--no-restore")).AssertSucceeded();

        Assert.Equal([FullFence, FullFence], KindsIn(project.Read("Simpson")));
        Assert.Single(KindsIn(project.Read("Peterson")), FullFence);
        Assert.Equal([VolatileRead, VolatileWrite], KindsIn(project.Read("Ring")).Distinct().Order());
        (await project.BuildAsync("net8.0")).AssertSucceeded();
    }

    /// <summary>Where the text starts, as the compiler prints it.</summary>
    static string Place(string source, string text)
    {
        LinePosition position = SourceText.From(source).Lines.GetLinePosition(source.IndexOf(text, StringComparison.Ordinal));
        return $"Lock.cs({position.Line + 1},{position.Character + 1})";
    }
}
