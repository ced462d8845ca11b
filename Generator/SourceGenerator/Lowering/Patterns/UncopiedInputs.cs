using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>
/// Patterns are lowered on a copy of their input. The compiler may skip that copy for a local or a parameter, alone or in a
/// tuple, and whether it does depends on how it optimizes. So code that could tell is refused.
/// </summary>
static class UncopiedInputs
{
    public static void Check(Emitter emitter, IOperation input, Subject subject, ImmutableArray<Arm> arms)
    {
        if (input is not ITupleOperation tuple)
        {
            if (VariableIn(input) is not null && !IsReference(input))
                RefuseChangingGetters(emitter, subject, arms);
            return;
        }

        foreach (
            (IOperation element, int position) in tuple.Elements.Select((element, position) => (element, position))
        )
        {
            if (VariableIn(element) is not { } variable)
                continue;
            if (IsReference(element))
                throw NotModelledException.For(
                    element,
                    "a ref in a tuple that patterns test, since each test may read it again"
                );
            if (tuple.Elements.Skip(position + 1).Any(later => Writes(emitter, later, variable)))
                throw NotModelledException.For(
                    element,
                    "a variable in a tuple that patterns test, which a later element changes"
                );
            RefuseChangingGetters(emitter, subject.Element(position, element.Type!), arms);
        }
    }

    static ISymbol? VariableIn(IOperation operand) =>
        operand switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            IConversionOperation { IsImplicit: true, Conversion.IsIdentity: true } same => VariableIn(same.Operand),
            _ => null,
        };

    static bool IsReference(IOperation operand) =>
        VariableIn(operand)
            is ILocalSymbol { RefKind: not RefKind.None }
                or IParameterSymbol { RefKind: not RefKind.None };

    static bool Writes(Emitter emitter, IOperation operand, ISymbol variable) =>
        operand.Syntax is not ExpressionSyntax syntax
        || emitter.Sources.ModelOf(syntax.SyntaxTree).AnalyzeDataFlow(syntax) is not { Succeeded: true } flow
        || flow.WrittenInside.Contains(variable, SymbolEqualityComparer.Default)
        || (!flow.UsedLocalFunctions.IsEmpty && flow.Captured.Contains(variable, SymbolEqualityComparer.Default));

    static void RefuseChangingGetters(Emitter emitter, Subject whole, ImmutableArray<Arm> arms)
    {
        if (emitter.SymbolOf(whole.Type) is not { IsValueType: true })
            return;

        IEnumerable<Subject> parts = arms.SelectMany(arm => arm.Check.Steps()).Select(step => step.Subject).Distinct();
        foreach (Subject part in parts.Where(part => part.Whole == whole))
        {
            if (
                part.Member?.Member is IPropertySymbol { GetMethod: { } getter }
                && StructChanges.MayChangeThis(emitter.Sources, getter)
            )
                throw NotModelledException.For(part.Member, "a pattern whose getter may change the struct in a local");
        }
    }
}
