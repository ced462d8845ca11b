using RgCheck.Tests.Samples;

namespace RgCheck.Tests.Package;

/// <summary>A build either checks or says that it did not. Each build takes seconds, so most try several things at once.</summary>
[Collection(nameof(Consumer))]
public sealed class UncheckedBuildTests(Consumer project)
{
    const string Wrong =
        """[RgCheck.Verified, RgCheck.Invariant("level >= 0")] partial class Gauge { int level; public void Set(int value) { level = value; } }""";

    /// <summary>The SDK's analyzer CA2200 warns of this, which fails these builds if it runs.</summary>
    const string Rethrow =
        "static class Lint { static void Run(System.Action act) { try { act(); } catch (System.Exception e) { throw e; } } }";

    /// <summary>With <c>-p:Unload=true</c> the compiler gets none of RgCheck's analyzers and generators.</summary>
    const string Unload = """
        <Project>
          <Target Name="Unload" BeforeTargets="CoreCompile" Condition="'$(Unload)' == 'true'">
            <ItemGroup><Analyzer Remove="@(Analyzer->WithMetadataValue('NuGetPackageId', 'RgCheck'))" /></ItemGroup>
          </Target>
        </Project>
        """;

    static readonly string Right = Wrong.With("level = value", "level = System.Math.Max(value, 0)");

    [Fact]
    public async Task The_build_behind_F5_checks_proofs_and_scenarios()
    {
        project.Write(("Gauge", Wrong), ("Delivery", ToolTests.Delivery));

        Command build = await BuildAsync("-p:IsImplicitlyTriggeredBuild=true", "-p:TreatWarningsAsErrors=false");

        Assert.Equal(["RG1003", "RG2001"], IdsOf(build.AssertExit(1)));
    }

    [Fact]
    public async Task Without_analyzers_only_RgCheck_runs_and_the_next_full_build_is_not_up_to_date()
    {
        project.Write(("Gauge", Right), ("Lint", Rethrow));

        Command skipping = await BuildAsync("-p:RunAnalyzers=false", "-p:RgCheckReport=true");
        Command full = await BuildAsync("-p:RgCheckReport=true");

        Assert.Contains("Gauge: proved under DotNet", skipping.AssertExit(0).Output, StringComparison.Ordinal);
        Assert.Equal(["CA2200"], IdsOf(full));
    }

    [Fact]
    public async Task A_scenario_that_needs_another_generator_is_said_to_be_unchecked()
    {
        const string Patterns = """
            static partial class Patterns
            {
                [System.Text.RegularExpressions.GeneratedRegex("a")] public static partial System.Text.RegularExpressions.Regex Letter();
            }
            """;
        project.Write(("Delivery", ToolTests.Delivery), ("Patterns", Patterns));

        Command build = await BuildAsync("-p:RunAnalyzersDuringBuild=false");

        Assert.Matches("error RG0008: nothing was proved.*RunAnalyzers=true", build.AssertOneError());
    }

    [Fact]
    public async Task Annotations_that_RgCheck_never_saw_fail_the_build_unless_it_is_switched_off()
    {
        project.Write(("Gauge", Wrong), ("Directory.Build.targets", Unload));
        (await BuildAsync("-p:Unload=true", "-p:RgCheckVerify=false")).AssertExit(0);
        Assert.Matches("error RG0008: .*removed or excluded", (await BuildAsync("-p:Unload=true")).AssertOneError());

        // No file changes, so this build compiles only because the unchecked output is gone.
        Assert.Equal(["RG1003"], IdsOf(await BuildAsync()));
    }

    [Fact]
    public async Task An_old_compiler_fails_only_a_project_with_annotations()
    {
        const string Toolset = "<PackageReference Include='Microsoft.Net.Compilers.Toolset' Version='4.0.1' />";
        const string Unannotated =
            "class Flag { int set; void Set() => RgCheck.Atomic.Write(ref set, 1, RgCheck.Ordering.Release); }";
        string old = project.AddProject("OldCompiler", Toolset);
        string source = Path.ChangeExtension(old, ".cs");
        await File.WriteAllTextAsync(old, (await File.ReadAllTextAsync(old)).With("net8.0;net10.0", "net8.0"));

        // Without the first property the SDK puts its own compiler back.
        string[] build =
        [
            "build",
            old,
            "-tl:off",
            "-p:RoslynCompilerType=Custom",
            "-p:LangVersion=10",
            "-p:TreatWarningsAsErrors=false",
        ];

        await File.WriteAllTextAsync(source, Unannotated);
        (await project.RunAsync(build)).AssertExit(0);

        await File.WriteAllTextAsync(source, Wrong);
        Assert.Matches(
            "error RG0008: .*older than Roslyn 4.14",
            (await project.RunAsync([.. build, "--no-restore"])).AssertOneError()
        );
    }

    [Fact]
    public async Task A_severity_for_all_analyzers_hides_neither_a_failed_proof_nor_a_32_bit_target()
    {
        const string Settings = """
            [*.cs]
            dotnet_analyzer_diagnostic.severity = none
            [Excused.cs]
            dotnet_analyzer_diagnostic.category-RgCheck.Proof.severity = none
            dotnet_diagnostic.RG0009.severity = none
            """;
        project.Write(("Gauge", Wrong), ("Excused", Wrong.With("Gauge", "Excused")), (".editorconfig", Settings));

        Command build = await BuildAsync("-p:PlatformTarget=x86");

        Assert.Equal(["RG0009", "RG1003"], IdsOf(build));
    }

    Task<Command> BuildAsync(params string[] options) => project.BuildAsync("net10.0", options);

    static string[] IdsOf(Command build)
    {
        Assert.True(build.Errors.Length > 0, build.Output);
        return
        [
            .. build.Errors.Select(error => error.Split(": error ")[1].Split(':')[0]).Order(StringComparer.Ordinal),
        ];
    }
}
