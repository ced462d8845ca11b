using Microsoft.CodeAnalysis;
using RgCheck.Diagnostics.Scenarios.Emitting;
using RgCheck.Engine.Scenarios;
using RgCheck.Explorer;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Exploring;

/// <summary>Runs the explorer by itself, in this process, with no search for barriers.</summary>
static class Exploration
{
    public static LoadedProgram Load(Compilation compilation)
    {
        var emitted = EmittedProgram.Of(compilation, listed: null, runtimeFolder: null, CancellationToken.None);
        Assert.Null(emitted.Failure);
        return LoadedProgram.Load(emitted.Program);
    }

    public static SearchResult Run(
        this LoadedProgram program,
        string scenario,
        MemoryRules model,
        int mostStates = Scenario.DefaultStates
    )
    {
        var search = new ScenarioSearch(
            program,
            new(scenario, model, mostStates, Preemptions: null),
            CancellationToken.None
        );
        return Threads.Run(() => search.Search(new(model, [], IsQuick: false)));
    }

    /// <summary>Why the search is no pass; null if it is one.</summary>
    public static string? Problem(this SearchResult result) =>
        result.Failure is { } failure
            ? $"{failure.Rule}: {string.Join(" and ", failure.Parts.Select(part => $"{part.Text} in {part.Place?.Site.Method}"))}"
            : result.Limit;

    public static T Pick<T>(this Random random, params T[] options) => options[random.Next(options.Length)];

    public static Compilation Compiled(string source)
    {
        Compilation compilation = Checker.Compile(source);
        Diagnostic? error = compilation
            .GetDiagnostics()
            .FirstOrDefault(each => each.Severity == DiagnosticSeverity.Error);
        Assert.True(error is null, $"{error}\n{source}");
        return compilation;
    }
}
