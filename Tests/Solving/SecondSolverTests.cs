using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using RgCheck.Diagnostics;
using RgCheck.Engine.Solving;
using RgCheck.Tests.Package;
using RgCheck.Tests.Samples;
using RgCheck.Tests.Support;
using Xunit.Abstractions;

namespace RgCheck.Tests.Solving;

/// <summary>
/// cvc5 answers the queries that <c>rgcheck check --queries</c> writes, and may not contradict Z3. By default it takes a few samples.
/// For all: <c>RGCHECK_QUERIES=all dotnet test --filter SecondSolverTests --logger "console;verbosity=detailed"</c>.
/// </summary>
public sealed class SecondSolverTests(ITestOutputHelper output)
{
    /// <summary>cvc5's own count of work for one query, which does not depend on the machine's load.</summary>
    const int Budget = 1_000_000;

    enum Outcome
    {
        Agrees,
        Z3IsUndecided,
        Cvc5IsUndecided,
        Contradicts,
    }

    public static TheoryData<string> Names { get; } =
        Environment.GetEnvironmentVariable("RGCHECK_QUERIES") == "all"
            ? [.. Sample.Names, .. Sample.Kernel]
            : ["PetersonLock", "PerCpuCache", "TicketLock"];

    [Cvc5Theory]
    [MemberData(nameof(Names))]
    public async Task Cvc5_contradicts_Z3_on_no_query_of_a_sample(string name)
    {
        List<(string File, Outcome Outcome)> outcomes = [];
        foreach ((QueryFile file, Answer z3) in await QueriesOfAsync(name))
            outcomes.Add((file.Name, await CompareAsync(file, z3)));

        ILookup<Outcome, string> files = outcomes.ToLookup(each => each.Outcome, each => each.File);
        IEnumerable<string> counts = Enum.GetValues<Outcome>().Select(outcome => $"{outcome} {files[outcome].Count()}");
        output.WriteLine($"{name}: {string.Join(", ", counts)}");
        Assert.Empty(files[Outcome.Contradicts]);
        Assert.NotEmpty(files[Outcome.Agrees]);
    }

    [Cvc5Theory]
    [InlineData(Answer.Sat, false)]
    [InlineData(Answer.Unsat, true)]
    public async Task A_wrong_answer_is_noticed(Answer claimed, bool isWrong)
    {
        var file = QueryFile.Of("Gauge", new("(declare-const t0 Int)(assert (< 0 t0 2))", claimed));
        Assert.Equal(isWrong ? Outcome.Contradicts : Outcome.Agrees, await CompareAsync(file, claimed));
    }

    [Cvc5Theory]
    [InlineData(false, Answer.Unsat)]
    [InlineData(true, Answer.Sat)]
    public async Task An_array_that_a_variable_fills_means_the_same_to_cvc5(bool asksForOther, Answer expected)
    {
        // The array holds 'element' everywhere, so that only another variable can differ from what is read.
        string query = $"""
            (declare-const element Int)(declare-const other Int)
            (assert
            (let ((t1 ((as const (Array Int Int)) element)))
            (let ((t2 (select t1 7)))
            (and true (distinct t2 {(asksForOther ? "other" : "element")})))))
            """.ReplaceLineEndings("\n");

        Answer found = await AskCvc5Async(QueryFile.Of("Gauge", new(query, expected)));

        // cvc5 seldom finds a model of a quantifier, but it must not refute one.
        Assert.Equal(expected == Answer.Unsat, found == Answer.Unsat);
    }

    /// <summary>Those of the sample itself, and not of the samples that it is built on.</summary>
    static async Task<IEnumerable<(QueryFile File, Answer Answer)>> QueriesOfAsync(string name)
    {
        string source = Sample.Source(name);
        Compilation compilation = Sample.Compile(name, source);
        SyntaxTree own = compilation.SyntaxTrees.First();
        ConcurrentQueue<(QueryFile File, Answer Answer)> asked = [];
        void Record(INamedTypeSymbol type, AnsweredQuery query)
        {
            if (type.Locations.Any(location => location.SourceTree == own))
                asked.Enqueue((QueryFile.Of(type.Name, query), query.Answer));
        }

        ImmutableArray<Diagnostic> found = await Checker.RunAsync(compilation, new ProofAnalyzer { Answered = Record });

        Assert.Empty(found.Problems());
        return asked.OrderBy(each => each.Answer == Answer.Unknown).DistinctBy(each => each.File.Name);
    }

    static async Task<Outcome> CompareAsync(QueryFile file, Answer z3)
    {
        Answer cvc5 = await AskCvc5Async(file);
        if (z3 == Answer.Unknown)
            return Outcome.Z3IsUndecided;
        if (cvc5 == Answer.Unknown)
            return Outcome.Cvc5IsUndecided;

        return cvc5 == z3 ? Outcome.Agrees : Outcome.Contradicts;
    }

    /// <summary>cvc5 aborts if it disagrees with the status, so it gets the file without that line.</summary>
    static async Task<Answer> AskCvc5Async(QueryFile file)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("rgcheck-cvc5-");
        try
        {
            IEnumerable<string> lines = file
                .Text.Split('\n')
                .Where(line => !line.StartsWith("(set-info :status", StringComparison.Ordinal));
            await File.WriteAllLinesAsync(Path.Combine(folder.FullName, file.Name), lines);
            Command run = await Command.RunAsync("cvc5", folder.FullName, $"--rlimit-per={Budget}", file.Name);
            Assert.True(
                Enum.TryParse(run.Output, ignoreCase: true, out Answer answer),
                $"{file.Name}: {run.Output}{run.ErrorOutput}"
            );
            return answer;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
