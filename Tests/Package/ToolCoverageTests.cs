using System.Text;
using System.Text.Json.Nodes;
using RgCheck.Tests.Samples;

namespace RgCheck.Tests.Package;

/// <summary>The tool checks the code that the compiler would build, and says so where the user has it look away.</summary>
[Collection(nameof(Consumer))]
public sealed class ToolCoverageTests(Consumer project)
{
    const string Wrong =
        """[RgCheck.Verified, RgCheck.Invariant("level >= 0")] partial class Gauge { int level; public void Set(int value) { level = value; } }""";

    [Fact]
    public async Task What_is_suppressed_or_switched_off_is_counted_and_never_called_proved()
    {
        const string Settings = """
            [Silent.cs]
            dotnet_diagnostic.RG1003.severity = none
            [Bulk.cs]
            dotnet_analyzer_diagnostic.severity = suggestion
            [Off.cs]
            rgcheck.verify = false
            """;
        string nested = Wrong.With(
            "public void Set(int value) { level = value; }",
            "class Spoiler { void Spoil(Nested outer) => outer.level = -1; }"
        );
        (string Name, string Source)[] files =
        [
            ("Pragma", "#pragma warning disable RG1003\n" + Wrong),
            ("Silent", Wrong),
            ("Bulk", Wrong),
            ("Off", Wrong),
            ("Nested", "#pragma warning disable RG0003\n" + nested),
        ];
        project.Write([
            (".editorconfig", Settings),
            .. files.Select(file => (file.Name, file.Source.With("Gauge", file.Name))),
        ]);
        string[] check = ["check", .. files.Select(file => file.Name + ".cs")];

        string text = (await project.RunToolAsync(check)).AssertExit(0).Output;
        JsonArray results = JsonNode.Parse((await project.RunToolAsync([.. check, "--format", "sarif"])).Output)![
            "runs"
        ]![0]!["results"]!.AsArray();

        Assert.EndsWith(
            "4 types checked, 0 problems; 4 problems suppressed; 1 type switched off\n",
            text,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("RG0007", text, StringComparison.Ordinal);
        Assert.Equal(
            ["external", "inSource", "inSource", "external"],
            results.Select(result => $"{result!["suppressions"]![0]!["kind"]}")
        );
    }

    [Fact]
    public async Task A_fence_requirement_takes_the_settings_of_its_own_file()
    {
        project.Write(
            (".editorconfig", "[A.cs]\nrgcheck.verify = false"),
            ("A", "partial class Gate { }"),
            (
                "B",
                "partial class Gate { int open; [RgCheck.Fence(RgCheck.Ordering.Release)] public void Open() => open = 1; }"
            )
        );

        Assert.Contains(
            "RG2002",
            (await project.RunToolAsync("check", "A.cs", "B.cs")).AssertExit(1).AssertOneError(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Files_have_the_frameworks_symbols_and_those_that_are_defined()
    {
        project.Write(("Gauge", $"#if NETCOREAPP3_1_OR_GREATER && FAST\n{Wrong}\n#endif"));

        Assert.Contains(
            "RG1003",
            (await project.RunToolAsync("check", "Gauge.cs", "-p", "DefineConstants=OTHER;FAST"))
                .AssertExit(1)
                .AssertOneError(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task An_ellipsis_in_a_legacy_code_page_does_not_end_a_comment()
    {
        project.Write();
        await File.WriteAllBytesAsync(
            project.PathOf("Gauge"),
            Encoding.Latin1.GetBytes(Wrong.With("{ level", "{ // later\u0085 if (value < 0) return;\n level"))
        );

        Assert.Contains(
            "RG1003",
            (await project.RunToolAsync("check", "Gauge.cs")).AssertExit(1).AssertOneError(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_referenced_project_is_checked_and_a_type_is_proved_only_if_it_is_for_every_target()
    {
        project.Write(("Gauge", Wrong.With("{ level", "{\n#if !NET8_0\nif (value >= 0)\n#endif\nlevel")));
        string client = project.AddProject("Client", """<ProjectReference Include="../Consumer/Consumer.csproj" />""");

        Command check = await project.RunToolAsync("check", client);

        Assert.Contains("RG1003", check.AssertExit(1).AssertOneError(), StringComparison.Ordinal);
        Assert.DoesNotContain("RG0007", check.Output, StringComparison.Ordinal);
    }
}
