using RgCheck.Logic;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.RuntimeModels;

/// <summary>The explorer, with its models, gives the results and the exceptions that the real runtime gives.</summary>
public sealed class DifferentialTests
{
    const int CallsInSequence = 10;
    const int TrialsInAssembly = 200;

    public static TheoryData<string> FilesIn(string folder) =>
        [.. Directory.GetFiles(Subject.PathOf(folder)).Select(path => $"{folder}/{Path.GetFileName(path)}").Order()];

    [Theory]
    [MemberData(nameof(FilesIn), "Sequences")]
    public void Random_calls_on_a_modelled_type_agree_with_the_real_one(string file) =>
        AssertAgree(Subject.Read(file).SelectMany(subject => subject.Sequences(Seeded.Cases(4), CallsInSequence)));

    [Theory]
    [MemberData(nameof(FilesIn), "Everyday")]
    public void Everyday_code_agrees_with_a_real_run(string file) =>
        AssertAgree(Subject.Read(file).SelectMany(subject => subject.EachCall()));

    [Fact]
    public void A_result_that_differs_or_varies_is_noticed()
    {
        // The model leaves the assemblies of type arguments out of a full name.
        CompiledTrials trials = Compile("1 + 1", "typeof(List<int>).FullName", "Random.Shared.Next(2)");

        Assert.Collection(
            trials.Differences(),
            name => Assert.Contains("≠ typeof(List<int>).FullName", name, StringComparison.Ordinal),
            choice => Assert.Contains("2 results", choice, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void An_xunit_assertion_that_fails_is_a_failed_assertion()
    {
        string[] assertions = ["Assert.Equal(1, 2);", "Assert.Equal([1], new[] { 2 });", "Assert.IsType<string>(1);"];
        var trials = new CompiledTrials(assertions.Select(line => new Trial(new("Uncaught"), [line], [])));

        Assert.All(assertions, (_, number) =>
            Assert.Equal(Rule.Assertion, trials.Explore(number).Result.Failure?.Rule)
        );
    }

    [Fact]
    public void What_has_no_model_is_refused()
    {
        string[] calls =
        [
            "Console.WriteLine(1);",
            "File.ReadAllText(\"absent.txt\")",
            "GC.Collect();",
            "new Mutex(false, \"named\")",
            "Thread.CurrentThread.Interrupt();",
            "typeof(Version).GetFields()",
            "typeof(Version).GetMethod(\"GetHashCode\").GetParameters()",
            "Array.CreateInstance(typeof(int), 1, 1)",
        ];
        CompiledTrials trials = Compile(calls);

        Assert.All(calls, (_, number) => Assert.Equal(Rule.Unsupported, trials.Explore(number).Result.Failure?.Rule));
    }

    static CompiledTrials Compile(params string[] calls) =>
        new(calls.Select(call => new Trial(new("Call"), [], [call])));

    static void AssertAgree(IEnumerable<Trial> trials)
    {
        Trial[][] batches = [.. trials.Chunk(TrialsInAssembly)];
        string[] differences = [.. batches.SelectMany(batch => new CompiledTrials(batch).Differences())];

        Assert.NotEmpty(batches);
        Assert.True(differences.Length == 0, string.Join("\n\n", differences));
    }
}
