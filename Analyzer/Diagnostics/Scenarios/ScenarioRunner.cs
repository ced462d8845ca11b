using Microsoft.CodeAnalysis;
using RgCheck.Diagnostics.Scenarios.Emitting;
using RgCheck.Diagnostics.Scenarios.Mapping;
using RgCheck.Engine;
using RgCheck.Engine.Scenarios;
using RgCheck.Engine.Scenarios.Hosting;
using RgCheck.Engine.Solving;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics.Scenarios;

/// <summary>Checks the scenarios of one compilation. Nothing is emitted or started until the first well-formed one.</summary>
/// <param name="reportsInOtherProjects">See <see cref="ProofAnalyzer.ReportsInOtherProjects"/>.</param>
sealed class ScenarioRunner(Compilation compilation, bool reportsInOtherProjects)
{
    readonly object preparing = new();
    Prepared? prepared;

    public IEnumerable<Diagnostic> Check(INamedTypeSymbol type, Options options, CancellationToken cancellation)
    {
        var shape = new ScenarioShape(type, options);
        if (shape.Fault() is var (message, at))
        {
            DiagnosticDescriptor invalid = Descriptors.For(Rule.InvalidAnnotation);
            return [Diagnostic.Create(invalid, at.Locations[0], ReportProperties.About(type), message)];
        }

        (EmittedProgram emitted, HostedProgram hosted, SourceMap sources) = Prepare(options, cancellation);
        if (emitted.Failure is { } failure)
            return failure.CompilerReportsIt
                ? []
                : [ReportedDiagnostics.Refusal(type, Rule.Unsupported, failure.Reason)];

        var request = new ScenarioRequest(shape.MetadataName, shape.Model!, options.States(), shape.Preemptions);
        var scenario = new Scenario(type.Name, sources.SpanOf(type.Locations[0]), shape.Threads, request);
        try
        {
            return Explore(scenario, hosted, sources, cancellation)
                .Select(report => ReportedDiagnostics.From(report, type, sources));
        }
        catch (SolverException stopped)
        {
            return [ReportedDiagnostics.Refusal(type, Rule.SolverFailed, stopped.Message)];
        }
    }

    static ImmutableArray<Report> Explore(
        Scenario scenario,
        HostedProgram program,
        SourceMap sources,
        CancellationToken cancellation
    )
    {
        try
        {
            return program.Explore(
                scenario.Request,
                search => new ScenarioChecker(scenario, search, sources).Check(),
                cancellation
            );
        }
        catch (LimitException limit)
        {
            string message =
                $"'{scenario.Name}' is undecided, because {limit.Message}; make the scenario smaller, or bound it with Preemptions";
            return [new(new(Rule.Undecided, message, scenario.Span), [])];
        }
    }

    /// <param name="options">Those of any scenario: only the build's own settings are read.</param>
    Prepared Prepare(Options options, CancellationToken cancellation)
    {
        lock (preparing)
        {
            if (prepared is not null)
                return prepared;

            // The host starts while the compiler emits.
            HostedProgram.Warm(options.Solver());
            var emitted = EmittedProgram.Of(
                compilation,
                options.Property("Assemblies"),
                options.RuntimeFolder(),
                cancellation
            );
            var hosted = new HostedProgram(emitted.Program, options.Solver());
            prepared = new(emitted, hosted, new SourceMap(emitted, reportsInOtherProjects));
            return prepared;
        }
    }

    sealed record Prepared(EmittedProgram Emitted, HostedProgram Hosted, SourceMap Sources);
}
