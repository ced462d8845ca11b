using System.Text.Json.Nodes;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Barriers;
using RgCheck.Tests.Samples;

namespace RgCheck.Tests.Package;

/// <summary>The installed <c>rgcheck</c>.</summary>
[Collection(nameof(Consumer))]
public sealed class ToolTests(Consumer project)
{
    internal const string Delivery = """
        using RgCheck;

        // Übergabe für später
        [Scenario]
        sealed class Delivery
        {
            int x, y, a, b;

            [Thread]
            void Left()
            {
                System.Threading.Volatile.Write(ref x, 1);
                a = System.Threading.Volatile.Read(ref y);
            }

            [Thread] void Right() { System.Threading.Interlocked.Exchange(ref y, 1); b = System.Threading.Volatile.Read(ref x); }
            [Finally] void Check() => Spec.Assert(a == 1 || b == 1);
        }

        """;

    static readonly string Unfenced = WrittenBarrier.WithoutFences(Sample.Source("PetersonLock"));

    [Fact]
    public async Task Files_are_checked_under_the_model_that_is_asked_for()
    {
        project.Write(("Peterson", Unfenced));

        Assert.StartsWith(
            $"Peterson.cs{Unfenced.PositionOf("Volatile.Read(ref wants[other])")}: error RG2001",
            (await project.RunToolAsync("check", "Peterson.cs")).AssertExit(1).AssertOneError(),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "proved under Sequential",
            (await project.RunToolAsync("check", "Peterson.cs", "--model", "sequential")).AssertExit(0).Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_solution_is_checked_and_a_project_is_fixed_once_for_all_its_targets()
    {
        project.Write(
            ("Peterson", Unfenced),
            ("All.slnx", """<Solution><Project Path="Consumer.csproj" /></Solution>""")
        );

        Assert.Contains(
            "RG2001",
            (await project.RunToolAsync("check", "All.slnx", "--no-restore")).AssertExit(1).AssertOneError(),
            StringComparison.Ordinal
        );
        (await project.RunToolAsync("fix", "Consumer.csproj")).AssertExit(0);
        Assert.Single(WrittenBarrier.KindsIn(project.Read("Peterson")), BarrierKind.FullFence);
    }

    [Fact]
    public async Task Sarif_gives_an_execution_as_a_flow_for_each_thread()
    {
        project.Write(("Über gabe", Delivery));

        JsonNode result = Assert.Single(
            JsonNode.Parse(
                (await project.RunToolAsync("check", "Über gabe.cs", "--format", "sarif")).AssertExit(1).Output
            )!["runs"]![0]!["results"]!.AsArray()
        )!;

        Assert.Equal(
            ("RG2001", "%C3%9Cber%20gabe.cs"),
            ($"{result["ruleId"]}", $"{result["locations"]![0]!["physicalLocation"]!["artifactLocation"]!["uri"]}")
        );
        Assert.Equal(
            ["Left", "Right", "Delivery"],
            result["codeFlows"]![0]!["threadFlows"]!.AsArray().Select(flow => $"{flow!["id"]}")
        );
    }

    [Fact]
    public async Task Queries_are_written_with_their_answers_also_for_a_failed_proof()
    {
        project.Write(("Peterson", Unfenced));
        string folder = Path.Combine(project.Folder, "..", "new", "queries");

        (await project.RunToolAsync("check", "Peterson.cs", "--queries", folder)).AssertExit(1);

        string[] files = Directory.GetFiles(folder);
        Assert.All(files, file => Assert.Matches(@"PetersonLock-\w+\.smt2$", file));
        Assert.Contains(files, file => File.ReadLines(file).Contains("(set-info :status sat)"));
        Assert.Contains(files, file => File.ReadLines(file).Contains("(set-info :status unsat)"));
    }

    [Fact]
    public async Task Explain_prints_the_rules_page() =>
        Assert.StartsWith(
            "# RG2001: Missing barrier",
            (await project.RunToolAsync("explain", "rg2001")).AssertExit(0).Output,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("check Missing.cs", "does not exist")]
    [InlineData("check Broken.cs", "error CS1513")]
    [InlineData("check Binary.cs", "is not text")]
    [InlineData("check Broken.csproj --no-restore", "cannot load")]
    [InlineData("check Gap.slnx --no-restore", "Missing.csproj")]
    [InlineData("check Delivery.cs -p RgCheckStates=1", "error RG0004")]
    [InlineData("check Delivery.cs --model Alpha", "X86Tso")]
    [InlineData("check Delivery.cs --format 9", "Sarif")]
    [InlineData("check Delivery.cs -p RgCheckModle=Arm64", "RgCheckModel")]
    [InlineData("check Delivery.cs -p Configuration=Release", "no project")]
    [InlineData("check Delivery.cs --bogus", "not an option")]
    [InlineData("check --html Broken.cs Delivery.cs", "name of a source")]
    [InlineData("check Delivery.cs -o ", "cannot write")]
    [InlineData("check Delivery.cs -o same --html ./same", "same file")]
    [InlineData("check Delivery.cs --queries Delivery.cs", "not a folder")]
    [InlineData("check Delivery.cs --queries Delivery.cs/inside", "cannot write queries")]
    [InlineData("explain RG9999", "RG2001")]
    public async Task What_cannot_be_checked_exits_with_2(string arguments, string message)
    {
        project.Write(
            ("Delivery", Delivery),
            ("Broken", "class Open {"),
            ("Binary", "\0\u0001"),
            ("Broken.csproj", "<Project"),
            ("Gap.slnx", """<Solution><Project Path="Missing.csproj" /></Solution>""")
        );

        Command run = await project.RunToolAsync(arguments.Split(' '));

        File.Delete(project.PathOf("Broken.csproj"));
        Assert.Contains(message, run.AssertExit(2).Output + run.ErrorOutput, StringComparison.Ordinal);
    }
}
