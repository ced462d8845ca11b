using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Escapes;

/// <summary>
/// The members that an operation may use, also those that the compiler calls unasked. Roslyn does not name all of these. So
/// an operation that is not known to call nothing is taken to call every member of its operands that C# looks up by name.
/// </summary>
static class UsedMembers
{
    static readonly string[] PatternNames =
    [
        "Add",
        "Count",
        "Current",
        "Deconstruct",
        "Dispose",
        "DisposeAsync",
        "GetAsyncEnumerator",
        "GetAwaiter",
        "GetEnumerator",
        "GetPinnableReference",
        "Length",
        "MoveNext",
        "MoveNextAsync",
        "Slice",
        WellKnownMemberNames.Indexer,
    ];

    public static IEnumerable<ISymbol> Of(IOperation operation)
    {
        IEnumerable<ISymbol?> members = Named(operation) ?? Guessed(operation);
        return members.OfType<ISymbol>().Select(member => member.OriginalDefinition);
    }

    /// <summary>Null if the operation may use more than Roslyn tells.</summary>
    static IEnumerable<ISymbol?>? Named(IOperation operation) =>
        operation switch
        {
            IMemberReferenceOperation reference => [reference.Member],
            IInvocationOperation call => [call.TargetMethod],
            IObjectCreationOperation creation => [creation.Constructor],
            IImplicitIndexerReferenceOperation indexer => [indexer.IndexerSymbol, indexer.LengthSymbol],
            IRecursivePatternOperation pattern => [pattern.DeconstructSymbol],
            IListPatternOperation pattern => [pattern.IndexerSymbol, pattern.LengthSymbol],
            ISlicePatternOperation pattern => [pattern.SliceSymbol],
            IDeconstructionAssignmentOperation
            {
                Syntax: AssignmentExpressionSyntax syntax,
                SemanticModel: { } model
            } => Deconstructors(model.GetDeconstructionInfo(syntax)),
            IForEachLoopOperation { Syntax: CommonForEachStatementSyntax syntax, SemanticModel: { } model } => OfLoop(
                model,
                syntax
            ),
            IAwaitOperation { Syntax: AwaitExpressionSyntax syntax, SemanticModel: { } model } => OfAwait(
                model.GetAwaitExpressionInfo(syntax)
            ),
            _ => CallsNothing(operation) ? [] : null,
        };

    // A user's operators and conversions are always public.
    static bool CallsNothing(IOperation operation) =>
        operation
            is IArgumentOperation
                or IArrayInitializerOperation
                or IAssignmentOperation
                or IBinaryOperation
                or ICoalesceOperation
                or IConditionalAccessOperation
                or IConditionalOperation
                or IConstantPatternOperation
                or IConversionOperation
                or IDeclarationExpressionOperation
                or IExpressionStatementOperation
                or IIsPatternOperation
                or IIsTypeOperation
                or ILockOperation
                or IObjectOrCollectionInitializerOperation
                or IReturnOperation
                or ISwitchExpressionArmOperation
                or ISwitchExpressionOperation
                or ISwitchOperation
                or ISymbolInitializerOperation
                or ITupleOperation;

    static IEnumerable<ISymbol?> Guessed(IOperation operation)
    {
        IEnumerable<ITypeSymbol?> operands = operation switch
        {
            ICollectionExpressionOperation => [operation.Type],
            IUsingOperation statement => [statement.Resources.Type, .. statement.Locals.Select(local => local.Type)],
            IUsingDeclarationOperation declaration => declaration
                .DeclarationGroup.GetDeclaredVariables()
                .Select(local => local.Type),
            _ => operation.ChildOperations.Select(child => child.Type),
        };
        IEnumerable<ISymbol?> members = operands
            .SelectMany(WithBaseTypes)
            .SelectMany(type => PatternNames.SelectMany(name => type.GetMembers(name)));
        return members.Append((operation as ICollectionExpressionOperation)?.ConstructMethod);
    }

    static IEnumerable<ITypeSymbol> WithBaseTypes(ITypeSymbol? type) =>
        type switch
        {
            null => [],
            ITypeParameterSymbol parameter => parameter.ConstraintTypes.SelectMany(WithBaseTypes),
            _ => WithBaseTypes(type.BaseType).Prepend(type),
        };

    static IEnumerable<ISymbol?> Deconstructors(DeconstructionInfo info) =>
        info.Nested.SelectMany(Deconstructors).Append(info.Method);

    static IEnumerable<ISymbol?> OfLoop(SemanticModel model, CommonForEachStatementSyntax loop)
    {
        ForEachStatementInfo info = model.GetForEachStatementInfo(loop);
        ISymbol?[] members = [info.GetEnumeratorMethod, info.MoveNextMethod, info.CurrentProperty, info.DisposeMethod];
        return loop is ForEachVariableStatementSyntax split
            ? members.Concat(Deconstructors(model.GetDeconstructionInfo(split)))
            : members;
    }

    static ISymbol?[] OfAwait(AwaitExpressionInfo info) =>
        [info.GetAwaiterMethod, info.IsCompletedProperty, info.GetResultMethod];
}
