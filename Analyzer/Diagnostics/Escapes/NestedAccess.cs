using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>A proof takes private members to be used by the type's own methods only, but C# also lets nested types use them.</summary>
sealed class NestedAccess(StatelessMembers stateless)
{
    public void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterOperationBlockAction(Analyze);
        start.RegisterSymbolAction(ImplicitBaseCall, SymbolKind.NamedType);
    }

    void Analyze(OperationBlockAnalysisContext context)
    {
        INamedTypeSymbol? nested = context.OwningSymbol.ContainingType;
        if (nested is null || !OuterTypes(nested).Any(type => type.HasVerifiedAttribute()))
            return;

        foreach (IOperation operation in context.OperationBlocks.SelectMany(block => block.DescendantsAndSelf()))
        {
            if (IsDynamic(operation))
                ReportDynamic(context, nested, operation);

            ISymbol? used = UsedMembers
                .Of(operation)
                .Where(member => IsPrivate(member, operation) && IsVerifiedOuter(member.ContainingType, nested))
                .FirstOrDefault(member => !stateless.Contains(member, context.CancellationToken));
            if (used is not null && Escape.Runs(operation))
                context.ReportDiagnostic(
                    Escape.At(used.ContainingType, operation.Syntax.GetLocation(), Message(nested, used))
                );
        }
    }

    static bool IsDynamic(IOperation operation) =>
        operation
            is IDynamicMemberReferenceOperation
                or IDynamicIndexerAccessOperation
                or IDynamicObjectCreationOperation;

    static void ReportDynamic(OperationBlockAnalysisContext context, INamedTypeSymbol nested, IOperation operation)
    {
        INamedTypeSymbol outer = OuterTypes(nested).First(type => type.HasVerifiedAttribute());
        string message =
            $"'dynamic' in '{nested.Name}' can use the private members of '{outer.Name}', which voids its proof";
        context.ReportDiagnostic(Escape.At(outer, operation.Syntax.GetLocation(), message));
    }

    /// <summary>A default constructor has no code to analyse, yet it calls the constructor of its base.</summary>
    static void ImplicitBaseCall(SymbolAnalysisContext context)
    {
        if (
            context.Symbol
                is INamedTypeSymbol
                {
                    ContainingType: not null,
                    BaseType.OriginalDefinition: { } outer,
                    InstanceConstructors: [{ IsImplicitlyDeclared: true }]
                } nested
            && IsVerifiedOuter(outer, nested)
            && outer
                .InstanceConstructors.Where(constructor =>
                    constructor.Parameters.All(parameter => parameter.IsOptional || parameter.IsParams)
                )
                .OrderBy(constructor => constructor.Parameters.Length)
                .FirstOrDefault()
                is { DeclaredAccessibility: Accessibility.Private } called
        )
            context.ReportDiagnostic(Escape.At(outer, nested.Locations[0], Message(nested, called)));
    }

    static bool IsPrivate(ISymbol member, IOperation use) =>
        member.DeclaredAccessibility == Accessibility.Private
        || (
            member is IPropertySymbol property
            && (
                (IsWritten(use) && property.SetMethod?.DeclaredAccessibility == Accessibility.Private)
                || (!IsOnlyWritten(use) && property.GetMethod?.DeclaredAccessibility == Accessibility.Private)
            )
        );

    static bool IsWritten(IOperation use) =>
        use.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == use,
            ITupleOperation tuple => IsWritten(tuple),
            var parent => parent is IIncrementOrDecrementOperation,
        };

    static bool IsOnlyWritten(IOperation use) =>
        IsWritten(use) && use.Parent is ISimpleAssignmentOperation or ITupleOperation;

    static bool IsVerifiedOuter(INamedTypeSymbol? outer, INamedTypeSymbol nested) =>
        outer is not null
        && OuterTypes(nested).Contains(outer, SymbolEqualityComparer.Default)
        && outer.HasVerifiedAttribute();

    static IEnumerable<INamedTypeSymbol> OuterTypes(INamedTypeSymbol? type)
    {
        while ((type = type?.ContainingType) is not null)
            yield return type;
    }

    static string Message(INamedTypeSymbol nested, ISymbol member)
    {
        string used = member is IMethodSymbol { MethodKind: MethodKind.Constructor }
            ? "a private constructor"
            : $"the private member '{member.Name}'";
        string outer = member.ContainingType.Name;
        return $"'{nested.Name}' uses {used} of '{outer}', but the proof of '{outer}' does not cover its nested types; go through a non-private member";
    }
}
