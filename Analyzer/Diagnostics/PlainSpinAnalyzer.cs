using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Diagnostics.Spinning;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>
/// RG2003: a loop waits for another thread on a read that the JIT may perform only once. This runs on code with no
/// annotations, so it gives up on a loop at the first thing that it does not understand.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PlainSpinAnalyzer : DiagnosticAnalyzer
{
    static readonly DiagnosticDescriptor PlainSpin = Descriptors.For(Rule.PlainSpin);

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [PlainSpin];

    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(Analyze, OperationKind.Loop);
    }

    static void Analyze(OperationAnalysisContext context)
    {
        if (Round.Of((ILoopOperation)context.Operation) is not { } round)
            return;
        var reads = new StuckRounds(round).DecidingReads();
        if (
            reads.IsEmpty
            || !new Options(context.Options.AnalyzerConfigOptionsProvider, context.Operation.Syntax.SyntaxTree).Verifies
            || TakesAccessesAsWritten(context)
        )
            return;
        foreach (var read in reads.OrderBy(read => read.Syntax.SpanStart))
            context.ReportDiagnostic(Describe(read));
    }

    static Diagnostic Describe(IOperation read)
    {
        var location = read is IPropertyReferenceOperation { Property.RefKind: RefKind.None } property
            ? TrivialProperty.Of(property)?.FieldName
            : read.Syntax;
        var properties = ImmutableDictionary<string, string?>.Empty;
        string advice;
        if (location is not null && VolatileTypes.Supports(read.Type!))
        {
            int line = location.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
            var span = new SourceSpan(location.SyntaxTree.FilePath, location.SpanStart, location.Span.Length, line);
            properties = properties.Add(
                FixProperties.Barriers,
                FixProperties.Write([new BarrierEdit(BarrierKind.VolatileRead, Placement.At, span)])
            );
            advice =
                location == read.Syntax
                    ? "read it with Volatile.Read"
                    : $"read '{location}' with Volatile.Read in its getter";
        }
        else
        {
            advice =
                location is null ? "back it with a field, and read that as volatile"
                : read is IMemberReferenceOperation && CanBeVolatile(read.Type!) ? $"declare '{location}' volatile"
                : "add a barrier to the loop";
        }
        string message =
            $"the loop spins on a plain read of '{read.Syntax}', which the JIT may hoist out of the loop; {advice}";
        return Diagnostic.Create(PlainSpin, read.Syntax.GetLocation(), properties, message);
    }

    static bool CanBeVolatile(ITypeSymbol type) =>
        type
            is { SpecialType: SpecialType.System_Char }
                or IPointerTypeSymbol
                or INamedTypeSymbol
                {
                    EnumUnderlyingType.SpecialType: not (SpecialType.System_Int64 or SpecialType.System_UInt64)
                };

    /// <summary>Only <c>DotNet</c> covers the JIT.</summary>
    static bool TakesAccessesAsWritten(OperationAnalysisContext context)
    {
        for (var type = context.ContainingSymbol.ContainingType; type is not null; type = type.ContainingType)
        {
            if ((Annotations.ModelOf(type) ?? Annotations.ModelOf(type, Annotations.Scenario)) is { } model)
                return (
                    Options.For(context.Options.AnalyzerConfigOptionsProvider, type).ModelFor(type) ?? model
                ).TakesCodeAsWritten;
        }
        return false;
    }
}
