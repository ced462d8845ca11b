using Microsoft.CodeAnalysis;
using RgCheck.Engine.Exploring;
using RgCheck.Engine.Reordering;
using RgCheck.SourceGenerator;
using RgCheck.Tests.Support;
using Scenario = RgCheck.Logic.Program.Scenario;

namespace RgCheck.Tests.Exploring;

/// <summary>Runs the explorer by itself, with no search for barriers.</summary>
static class Exploration
{
    public static Scenario Bind(Compilation compilation, string name) =>
        new Scenarios(compilation).Bind(
            compilation.GetSymbolsWithName(name, SymbolFilter.Type).OfType<INamedTypeSymbol>().Single(),
            null,
            out _,
            CancellationToken.None
        )!;

    public static (Session Session, Outcome Outcome) Run(
        Scenario scenario,
        bool reduces = true,
        int mostStates = Explorer.DefaultStates
    )
    {
        var session = new Session(new ScenarioHarness(scenario), mostStates, reduces, CancellationToken.None);
        return (session, Search.Run(session, new(scenario.Model, BarrierSet.AsWritten)));
    }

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
