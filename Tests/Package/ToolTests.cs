using System.Text;
using System.Text.Json.Nodes;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Barriers;
using RgCheck.Tests.Samples;

namespace RgCheck.Tests.Package;

/// <summary>The installed <c>rgcheck</c>.</summary>
[Collection(nameof(Consumer))]
public sealed class ToolTests(Consumer project)
{
    const string Delivery = """
        using RgCheck;

        // Übergabe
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

        Assert.StartsWith("Peterson.cs(33,16): error RG2001", (await project.RunToolAsync("check", "Peterson.cs")).AssertExit(1).AssertOneError(), StringComparison.Ordinal);
        Assert.Contains("proved under Sequential", (await project.RunToolAsync("check", "Peterson.cs", "--model", "sequential")).AssertExit(0).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_solution_is_checked_and_a_project_is_fixed_once_for_all_its_targets()
    {
        project.Write(("Peterson", Unfenced), ("All.slnx", """<Solution><Project Path="Consumer.csproj" /></Solution>"""));

        Assert.Contains("RG2001", (await project.RunToolAsync("check", "All.slnx", "--no-restore")).AssertExit(1).AssertOneError(), StringComparison.Ordinal);
        (await project.RunToolAsync("fix", "Consumer.csproj")).AssertExit(0);
        Assert.Single(WrittenBarrier.KindsIn(project.Read("Peterson")), BarrierKind.FullFence);
    }

    [Fact]
    public async Task Sarif_gives_an_execution_as_a_flow_for_each_thread()
    {
        project.Write(("Über gabe", Delivery));

        JsonNode result = Assert.Single(JsonNode.Parse((await project.RunToolAsync("check", "Über gabe.cs", "--format", "sarif")).AssertExit(1).Output)!["runs"]![0]!["results"]!.AsArray())!;

        Assert.Equal(("RG2001", "%C3%9Cber%20gabe.cs"), ($"{result["ruleId"]}", $"{result["locations"]![0]!["physicalLocation"]!["artifactLocation"]!["uri"]}"));
        Assert.Equal(["Left", "Right"], result["codeFlows"]![0]!["threadFlows"]!.AsArray().Select(flow => $"{flow!["id"]}"));
    }

    [Fact]
    public async Task A_fix_keeps_each_files_encoding_and_line_ends()
    {
        const string Store = "        System.Threading.Volatile.Write(ref x, 1);\n";
        (Encoding Encoding, string LineEnd)[] forms = [(new UTF8Encoding(false), "\n"), (Encoding.UTF8, "\r\n"), (Encoding.Unicode, "\r\n"), (Encoding.BigEndianUnicode, "\n"), (Encoding.Latin1, "\r\n")];
        byte[] Saved(string text, int i) => [.. forms[i].Encoding.Preamble, .. forms[i].Encoding.GetBytes(text.With("class Delivery", $"class Delivery{i}").ReplaceLineEndings(forms[i].LineEnd))];
        string[] paths = [.. forms.Select((_, i) => project.PathOf($"Delivery{i}"))];
        string source = "using System.Threading;\n" + Delivery;
        project.Write();
        foreach ((int i, string path) in paths.Index())
            await File.WriteAllBytesAsync(path, Saved(source, i));

        Assert.Contains("+        Interlocked.MemoryBarrier();", (await project.RunToolAsync(["fix", "--diff", .. paths])).AssertExit(1).Output, StringComparison.Ordinal);
        Assert.All(paths, (path, i) => Assert.Equal(Saved(source, i), File.ReadAllBytes(path)));

        (await project.RunToolAsync(["fix", .. paths])).AssertExit(0);
        Assert.All(paths, (path, i) => Assert.Equal(Saved(source.With(Store, $"{Store}        Interlocked.MemoryBarrier();\n"), i), File.ReadAllBytes(path)));
    }

    [Fact]
    public async Task A_fix_that_cannot_write_one_file_changes_none()
    {
        project.Write(("First", Delivery), ("Second", Delivery.With("class Delivery", "class Second")));
        var locked = new FileInfo(project.PathOf("Second")) { IsReadOnly = true };

        Command fix = await project.RunToolAsync("fix", "First.cs", "Second.cs");

        locked.IsReadOnly = false;
        Assert.Contains("cannot write", fix.AssertExit(2).ErrorOutput, StringComparison.Ordinal);
        Assert.Equal((Delivery, 3), (project.Read("First"), Directory.GetFiles(project.Folder).Length));
    }

    [Fact]
    public async Task Explain_prints_the_rules_page() =>
        Assert.StartsWith("# RG2001: Missing barrier", (await project.RunToolAsync("explain", "rg2001")).AssertExit(0).Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("check Missing.cs", "does not exist")]
    [InlineData("check Broken.cs", "error CS1513")]
    [InlineData("check Binary.cs", "is not text")]
    [InlineData("check Broken.csproj --no-restore", "cannot load")]
    [InlineData("check Gap.slnx --no-restore", "Missing.csproj")]
    [InlineData("check Delivery.cs -p RgCheckStates=1", "error RG0004")]
    [InlineData("check Delivery.cs --model Alpha", "X86Tso")]
    [InlineData("explain RG9999", "RG2001")]
    public async Task What_cannot_be_checked_exits_with_2(string arguments, string message)
    {
        project.Write(("Delivery", Delivery), ("Broken", "class Open {"), ("Binary", "\0\u0001"), ("Broken.csproj", "<Project"),
            ("Gap.slnx", """<Solution><Project Path="Missing.csproj" /></Solution>"""));

        Command run = await project.RunToolAsync(arguments.Split(' '));

        File.Delete(project.PathOf("Broken.csproj"));
        Assert.Contains(message, run.AssertExit(2).Output + run.ErrorOutput, StringComparison.Ordinal);
    }
}
