using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.SourceGenerator;

namespace RgCheck.Diagnostics;

/// <summary>A client's proof takes any <c>ILock</c> to be proved, under <c>DotNet</c> unless the client sees its class.</summary>
static class LockPlacement
{
    public static void Register(CompilationStartAnalysisContext context)
    {
        context.RegisterSymbolAction(CheckDeclaration, SymbolKind.NamedType);
        context.RegisterOperationAction(
            CheckUse,
            OperationKind.Conversion,
            OperationKind.Invocation,
            OperationKind.Loop,
            OperationKind.DeclarationPattern,
            OperationKind.RecursivePattern,
            OperationKind.Spread,
            OperationKind.DelegateCreation
        );
        context.RegisterSyntaxNodeAction(
            name =>
                Check(
                    name.ReportDiagnostic,
                    name.Node,
                    name.SemanticModel.GetSymbolInfo(name.Node, name.CancellationToken).Symbol is INamedTypeSymbol type
                        ? Locks(type.TypeParameters, type.TypeArguments)
                        : []
                ),
            SyntaxKind.GenericName
        );
    }

    static void CheckDeclaration(SymbolAnalysisContext context)
    {
        if (
            context.Symbol is INamedTypeSymbol { TypeKind: not TypeKind.Interface } type
            && LockTypes.Contract(type) is not null
            && !type.HasVerifiedAttribute()
        )
            context.ReportDiagnostic(
                Diagnostic.Create(
                    Descriptors.For(Rule.InvalidAnnotation),
                    type.Locations[0],
                    $"'{type.Name}' is an ILock, so it must be [Verified]: its clients' proofs rest on it"
                )
            );
    }

    static void CheckUse(OperationAnalysisContext context) =>
        Check(
            context.ReportDiagnostic,
            context.Operation.Syntax,
            context.Operation switch
            {
                IConversionOperation
                {
                    Conversion.IsIdentity: false,
                    Operand.Type: { } from,
                    Parent: not IBinaryOperation
                } conversion => Lost(from, conversion.Type),
                IForEachLoopOperation
                {
                    Syntax: ForEachStatementSyntax syntax,
                    Locals: [var each],
                    SemanticModel: { } model
                } => Lost(model.GetForEachStatementInfo(syntax).ElementType, each.Type),
                IPatternOperation pattern => Lost(pattern.InputType, pattern.NarrowedType),
                ISpreadOperation spread => Lost(spread.ElementType, spread.Parent?.Type),
                IDelegateCreationOperation { Target: IMethodReferenceOperation target } creation => Lost(
                    target.Method.ReturnType,
                    creation.Type
                ),
                IInvocationOperation { TargetMethod: { IsGenericMethod: true } method } => Locks(
                    method.TypeParameters,
                    method.TypeArguments
                ),
                _ => [],
            }
        );

    /// <summary>The types that can no longer be seen after a conversion.</summary>
    static IEnumerable<ITypeSymbol> Lost(ITypeSymbol? from, ITypeSymbol? to) =>
        Named(from).Except<ITypeSymbol>(Named(to), SymbolEqualityComparer.Default);

    static IEnumerable<ITypeSymbol> Named(ITypeSymbol? type) =>
        type switch
        {
            IArrayTypeSymbol array => Named(array.ElementType),
            INamedTypeSymbol named => named.TypeArguments.SelectMany(Named).Prepend(named),
            _ => [],
        };

    static IEnumerable<ITypeSymbol> Locks(
        ImmutableArray<ITypeParameterSymbol> parameters,
        ImmutableArray<ITypeSymbol> arguments
    ) => arguments.Where((_, i) => LockTypes.Contract(parameters[i]) is not null);

    static void Check(Action<Diagnostic> report, SyntaxNode at, IEnumerable<ITypeSymbol> hidden)
    {
        foreach (
            ITypeSymbol type in hidden.Where(type =>
                type is { TypeKind: TypeKind.Class, SpecialType: SpecialType.None, Interfaces.IsEmpty: false }
                && LockTypes.Contract(type) is not null
            )
        )
        {
            if (Annotations.ModelOf(type) is { } model && model != MemoryRules.DotNet)
                report(
                    Diagnostic.Create(
                        Descriptors.For(Rule.InvalidAnnotation),
                        at.GetLocation(),
                        $"'{type.Name}' is proved only under {model.Name}, so clients must use it as a '{type.Name}', not as any ILock"
                    )
                );
        }
    }
}
