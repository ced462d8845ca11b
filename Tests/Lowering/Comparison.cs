using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;
using RgCheck.SourceGenerator;
using RgCheck.SourceGenerator.Lowering;
using RgCheck.Tests.Lowering.Compiled;
using RgCheck.Tests.Lowering.Modelled;
using RgCheck.Tests.Lowering.Traces;

namespace RgCheck.Tests.Lowering;

/// <summary>
/// Compares the lowering of a compilation's methods with what the compiler makes of them. The IL leads: it runs among
/// invented objects, which other threads change between its reads, and leaves a trace. The program model must then have a
/// run with the same trace. Debug and Release IL differ, so both lead in turn.
/// </summary>
sealed class Comparison(Compilation compilation, Sources sources)
{
    public Procedures Program { get; } = new(sources);

    public CompiledAssembly Release { get; } = new(compilation, OptimizationLevel.Release);

    CompiledAssembly Debug { get; } = new(compilation, OptimizationLevel.Debug);

    public Procedure Lower(IMethodSymbol method) => Program.For(method, Program.Identity.Enter(method));

    /// <summary>A constructor of a type that has no model is refused when it first uses a field.</summary>
    public DataType TypeOf(ITypeSymbol type)
    {
        try
        {
            return Program.Types.Lower(type);
        }
        catch (NotModelledException)
        {
            return new OpaqueType(type.Name, IsWide: true);
        }
    }

    /// <summary>One finding for each run.</summary>
    /// <param name="runs">How many for each of the two kinds of IL.</param>
    public IEnumerable<Finding> Compare(IMethodSymbol method, int seed, int runs)
    {
        if (Debug.Find(method) is null)
            yield break;

        var random = new Random(seed);
        Procedure procedure = Lower(method);
        if (procedure.Body.Blocks[0].Instructions is [Refusal refusal])
        {
            yield return new(Verdict.Refuses, refusal.Message);
            yield break;
        }

        DataType? made = method.MethodKind == MethodKind.Constructor ? TypeOf(method.ContainingType) : null;
        foreach (CompiledAssembly assembly in new[] { Release, Debug })
        {
            if (assembly.Find(method) is not { } compiled)
                continue;
            for (int run = 0; run < runs; run++)
            {
                Trace trace = assembly.Run(compiled, random);
                yield return Judge(procedure, Replay.Of(procedure, made, trace)) with
                {
                    Level = assembly.Level,
                    Trace = trace,
                };
            }
        }
    }

    /// <summary>An expression that is refused may fault on the way to its refusal. A proof fails in either case.</summary>
    public static Finding Judge(Procedure procedure, OutcomeException outcome) =>
        outcome.IsExtraFault && Refusals.In(procedure) is [var refusal, ..]
            ? new(Verdict.Refuses, refusal.Message)
            : new(outcome.Verdict, outcome.Message);
}

/// <param name="Reason">Why the verdict is not that the two agree.</param>
sealed record Finding(Verdict Verdict, string Reason)
{
    public OptimizationLevel Level { get; init; }

    /// <summary>Null for a run on the real runtime.</summary>
    public Trace? Trace { get; init; }

    public override string ToString() => $"{Reason}\n{Level}: {Trace}";
}
