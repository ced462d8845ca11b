using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>Copies of a verified struct for which no expression names the original.</summary>
sealed class HiddenCopies(VerifiedStructs structs)
{
    public void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterOperationAction(
            Analyze,
            OperationKind.Conversion,
            OperationKind.Loop,
            OperationKind.With,
            OperationKind.DeconstructionAssignment,
            OperationKind.Spread,
            OperationKind.DeclarationPattern,
            OperationKind.RecursivePattern,
            OperationKind.ListPattern,
            OperationKind.Invocation,
            OperationKind.ArrayElementReference
        );
    }

    void Analyze(OperationAnalysisContext context)
    {
        var (how, what, at) = Copy(context.Operation);
        if (what is not null)
            context.ReportEscape(what.Verified, $"{how} {what}, which voids its proof", at);
    }

    (string? How, Immovable? What, SyntaxNode? At) Copy(IOperation operation) =>
        operation switch
        {
            IConversionOperation { Type.IsReferenceType: true, OperatorMethod: null } box => (
                "boxing copies",
                structs.Describe(box.Operand.Type),
                null
            ),
            IConversionOperation { Operand.Type.IsReferenceType: true, OperatorMethod: null } unbox => (
                "unboxing copies",
                structs.Describe(unbox.Type),
                null
            ),
            IForEachLoopOperation { Syntax: CommonForEachStatementSyntax syntax } loop
                when !loop.Locals.Any(local => local.IsRef) => (
                "foreach copies",
                ForEachElement(loop, syntax),
                syntax.Expression
            ),
            IWithOperation { Type: { IsReferenceType: true } record } => (
                "'with' copies",
                InheritedFields(record).Select(structs.Describe).FirstOrDefault(found => found is not null),
                null
            ),
            IDeconstructionAssignmentOperation
            {
                Value: not (ITupleOperation or IConversionOperation { Operand: ITupleOperation })
            } split when structs.Describe(split.Value.Type) is null => (
                "deconstruction copies",
                split
                    .Target.DescendantsAndSelf()
                    .OfType<ILocalReferenceOperation>()
                    .Where(local => local.IsDeclaration)
                    .Select(local => structs.Describe(local.Type))
                    .FirstOrDefault(found => found is not null),
                split.Target.Syntax
            ),
            IPatternOperation pattern when !InputIsReported(pattern) => (
                "this pattern copies",
                structs.Describe(pattern.NarrowedType),
                null
            ),
            ISpreadOperation spread => ("spreading copies", structs.Describe(spread.ElementType), null),
            IArrayElementReferenceOperation { Indices: [{ Type.Name: "Range" }] } slice => (
                "slicing an array copies",
                structs.DescribeElement(slice.Type),
                null
            ),
            IInvocationOperation
            {
                TargetMethod: { ContainingType.SpecialType: SpecialType.System_Array, IsGenericMethod: false } method
            } call when MovesElements(method) => (
                $"'{method.Name}' copies or overwrites",
                call.ChildOperations.Select(operand => structs.DescribeElement(Unconverted(operand).Type))
                    .FirstOrDefault(found => found is not null),
                null
            ),
            _ => default,
        };

    Immovable? ForEachElement(IForEachLoopOperation loop, CommonForEachStatementSyntax syntax) =>
        structs.Describe(loop.SemanticModel?.GetForEachStatementInfo(syntax).ElementType)
        ?? loop.Locals.Select(local => structs.Describe(local.Type)).FirstOrDefault(found => found is not null);

    /// <summary>The expression or property that a pattern matches is reported as a variable is; elements and boxes are not.</summary>
    bool InputIsReported(IPatternOperation pattern) =>
        pattern.Parent is IBinaryPatternOperation or INegatedPatternOperation
            ? InputIsReported((IPatternOperation)pattern.Parent)
            : pattern.Parent is not IPatternOperation && structs.Describe(pattern.InputType) is not null;

    static bool MovesElements(IMethodSymbol method) =>
        method.Name
            is "Clone"
                or "Copy"
                or "CopyTo"
                or "ConstrainedCopy"
                or "Clear"
                or "GetValue"
                or "SetValue"
                or "GetEnumerator"
                or "Initialize"
                or "Reverse"
                or "Sort";

    static IOperation Unconverted(IOperation operand) =>
        operand switch
        {
            IArgumentOperation argument => Unconverted(argument.Value),
            IConversionOperation conversion => Unconverted(conversion.Operand),
            _ => operand,
        };

    static IEnumerable<ITypeSymbol> InheritedFields(ITypeSymbol? type) =>
        type is null ? [] : VerifiedStructs.StoredTypes(type).Concat(InheritedFields(type.BaseType));
}
