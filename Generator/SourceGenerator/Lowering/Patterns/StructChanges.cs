using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.SourceGenerator.Lowering.Patterns;

/// <summary>Tells the members of a struct that only read it, though they do not say <c>readonly</c>. It errs the other way.</summary>
sealed class StructChanges(Sources sources)
{
    readonly HashSet<IMethodSymbol> seen = new(SymbolEqualityComparer.Default);

    public static bool MayChangeThis(Sources sources, IMethodSymbol method) =>
        new StructChanges(sources).MayChange(method);

    bool MayChange(IMethodSymbol method)
    {
        IMethodSymbol definition = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        if (definition.IsReadOnly || !seen.Add(definition))
            return false;

        SyntaxNode? syntax = definition.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(sources.Cancellation);
        if (definition.IsAbstract || syntax is null || sources.OperationOf(syntax) is not { } body)
            return true;
        return body.Descendants().Where(IsPartOfThis).Any(MayBeChanged);
    }

    static bool IsPartOfThis(IOperation operation) =>
        operation
            is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
                or IParameterReferenceOperation
                {
                    Parameter.ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor }
                };

    /// <summary>Whether this use of a variable may write it, or a field of it.</summary>
    bool MayBeChanged(IOperation variable)
    {
        bool isStruct = variable.Type is { IsReferenceType: false };
        if (variable.Syntax.Parent is RefExpressionSyntax)
            return true;
        return variable.Parent switch
        {
            IFieldReferenceOperation field => isStruct && MayBeChanged(field),
            IPropertyReferenceOperation property => isStruct
                && (property.Property.GetMethod is not { } getter || MayChange(getter) || MayBeChanged(property)),
            IInvocationOperation call => isStruct && MayChange(call.TargetMethod),
            IAssignmentOperation assignment => assignment.Target == variable,
            IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
            ITupleOperation tuple => MayBeChanged(tuple),
            IConditionalAccessOperation => isStruct && !Types.IsNullable(variable.Type),
            IConversionOperation { Parent: IForEachLoopOperation } => isStruct,
            IReturnOperation or IBinaryOperation or IUnaryOperation or IConversionOperation or IConditionalOperation =>
                false,
            IArrayElementReferenceOperation or IVariableInitializerOperation or ICoalesceOperation => false,
            ISwitchOperation or ISwitchExpressionOperation or ISwitchExpressionArmOperation or IIsPatternOperation =>
                false,
            _ => true,
        };
    }
}
