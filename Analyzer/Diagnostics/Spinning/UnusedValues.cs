using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.Diagnostics.Spinning;

/// <summary>
/// Tells whether nothing uses a value, so that the JIT may delete the read behind it, volatile or not. Code is <em>idle</em>
/// if it only reads and computes. A value is unused if it is dropped, or if it only feeds unused values, unused variables
/// and branches with idle sides. In doubt it counts as used. Each object answers one question.
/// </summary>
sealed class UnusedValues
{
    /// <summary>A question that takes more steps than this is in doubt. It also bounds the recursion.</summary>
    const int MostSteps = 300;

    /// <summary>Any use of one of these settles the whole question, so each is looked at once.</summary>
    readonly HashSet<ISymbol> seen = new(SymbolEqualityComparer.Default);

    int steps;

    /// <summary>Whether a call of a method or a getter is idle, and its result unused.</summary>
    public bool MayBeDeleted(IOperation call) => IsUnused(call) && IsIdleByItself(call);

    /// <summary>False also for a variable that is written here, not read.</summary>
    public bool IsUnused(IOperation value)
    {
        if (++steps > MostSteps)
            return false;

        return value.Parent switch
        {
            IExpressionStatementOperation => true,
            IAssignmentOperation assignment => IsUnusedVariable(assignment.Target) && IsUnusedOperand(assignment),
            IIncrementOrDecrementOperation step => IsUnusedVariable(step.Target) && IsUnusedOperand(step),
            IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => !declarator
                .Symbol
                .IsRef && IsNeverUsed(declarator.Symbol, declarator),
            IConditionalOperation choice => IsUnusedIn(choice, value),
            IBinaryOperation binary => IsUnusedOperand(binary)
                && (!MaySkipRight(binary) || IsIdle(binary.RightOperand)),
            IUnaryOperation or IConversionOperation => IsUnusedOperand(value.Parent),
            IIsPatternOperation test => IsUnusedOperand(test) && IsIdle(test.Pattern),
            IArgumentOperation { Parent: { } call } => IsUnusedOperand(call),
            _ => false,
        };
    }

    bool IsUnusedOperand(IOperation consumer) => IsUnused(consumer) && IsIdleByItself(consumer);

    bool IsUnusedIn(IConditionalOperation choice, IOperation value)
    {
        bool isStatement = choice.Type is null;
        if (choice.IsRef || (!isStatement && !IsUnused(choice)))
            return false;

        return value != choice.Condition || (IsIdle(choice.WhenTrue) && IsIdle(choice.WhenFalse));
    }

    static bool MaySkipRight(IBinaryOperation binary) =>
        binary.OperatorKind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr;

    bool IsUnusedVariable(IOperation target) =>
        target is IDiscardOperation || (OwnVariableOf(target) is { } variable && IsNeverUsed(variable, target));

    /// <summary>Null for anything but a local or a parameter that holds its own value.</summary>
    static ISymbol? OwnVariableOf(IOperation operation) =>
        operation switch
        {
            ILocalReferenceOperation { Local: { IsRef: false } local } => local,
            IParameterReferenceOperation { Parameter: { RefKind: RefKind.None } parameter }
                when parameter.ContainingSymbol is not IMethodSymbol { MethodKind: MethodKind.Constructor } =>
                parameter,
            _ => null,
        };

    /// <param name="within">Any operation of the method that has the variable.</param>
    bool IsNeverUsed(ISymbol variable, IOperation within)
    {
        if (!seen.Add(variable))
            return true;

        return Ancestors(within)
            .Last()
            .Descendants()
            .Where(operation => SymbolEqualityComparer.Default.Equals(OwnVariableOf(operation), variable))
            .All(mention => IsOverwritten(mention) || Ancestors(mention).Any(IsCompiledAway) || IsUnused(mention));
    }

    static bool IsOverwritten(IOperation mention) =>
        mention.Parent is ISimpleAssignmentOperation assignment && assignment.Target == mention;

    /// <summary>A debug build keeps <c>Debug.Assert</c>, but its JIT hoists nothing.</summary>
    static bool IsCompiledAway(IOperation operation) =>
        operation.IsSpecCall()
        || (
            operation is IInvocationOperation call
            && call.TargetMethod.ContainingType.IsNamed("System.Diagnostics", "Debug")
        );

    static IEnumerable<IOperation> Ancestors(IOperation operation)
    {
        for (IOperation? around = operation; around is not null; around = around.Parent)
            yield return around;
    }

    /// <param name="mayReturn">Whether it is a whole method, which a <c>return</c> only ends.</param>
    bool IsIdle(IOperation? code, bool mayReturn = false)
    {
        if (code is null || IsCompiledAway(code))
            return true;

        bool isIdleByItself = code.Kind == OperationKind.Return ? mayReturn : IsIdleByItself(code);
        return ++steps <= MostSteps && isIdleByItself && code.ChildOperations.All(child => IsIdle(child, mayReturn));
    }

    /// <summary>Leaves the operands aside.</summary>
    bool IsIdleByItself(IOperation operation) =>
        operation switch
        {
            IInvocationOperation call => KnownMembers.IsAtomicRead(call) || IsIdleMethod(call.TargetMethod, call),
            IPropertyReferenceOperation reference => TrivialProperty.Of(reference) is not null
                || IsIdleMethod(reference.Property.GetMethod, reference),
            ISimpleAssignmentOperation assignment => !assignment.IsRef && IsUnusedVariable(assignment.Target),
            ICompoundAssignmentOperation { OperatorMethod: null, IsChecked: false } compound => CannotThrow(
                compound.OperatorKind,
                compound.Value
            ) && IsUnusedVariable(compound.Target),
            IIncrementOrDecrementOperation { OperatorMethod: null, IsChecked: false } step => IsUnusedVariable(
                step.Target
            ),
            IBinaryOperation { OperatorMethod: null, IsChecked: false, Type.IsValueType: true } binary => CannotThrow(
                binary.OperatorKind,
                binary.RightOperand
            ),
            IUnaryOperation unary => unary is { OperatorMethod: null, IsChecked: false },
            IConversionOperation conversion => conversion is { OperatorMethod: null, IsChecked: false }
                && (conversion.Conversion.IsImplicit || conversion.Conversion.IsNumeric),
            IMethodBodyOperation or IBlockOperation or IEmptyOperation or IExpressionStatementOperation => true,
            IVariableDeclarationGroupOperation or IVariableDeclarationOperation => true,
            IVariableDeclaratorOperation or IVariableInitializerOperation => true,
            IConditionalOperation or IArgumentOperation or IDiscardOperation => true,
            ILiteralOperation or IDefaultValueOperation or IInstanceReferenceOperation => true,
            IFieldReferenceOperation or ILocalReferenceOperation or IParameterReferenceOperation => true,
            IIsPatternOperation or IConstantPatternOperation or IRelationalPatternOperation => true,
            INegatedPatternOperation or IBinaryPatternOperation => true,
            _ => false,
        };

    static bool CannotThrow(BinaryOperatorKind kind, IOperation right) =>
        kind is not (BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder)
        || right.ConstantValue.Value is > 0 or > 0L or > 0U or > 0UL;

    [SuppressMessage(
        "MicrosoftCodeAnalysisCorrectness",
        "RS1030",
        Justification = "The callee may be in another file. It is bound only if a small loop drops its result."
    )]
    bool IsIdleMethod(IMethodSymbol? method, IOperation call)
    {
        Compilation compilation = call.SemanticModel!.Compilation;
        if (method is null || !MayBeInlined(method) || method.DeclaringSyntaxReferences is not [var declaration])
            return false;

        // An editor sees the source of other projects and a build does not, but both must give the same warnings.
        if (!SymbolEqualityComparer.Default.Equals(method.ContainingAssembly, compilation.Assembly))
            return false;

        IOperation? body = compilation.GetSemanticModel(declaration.SyntaxTree).GetOperation(declaration.GetSyntax());
        return body is not null && ++steps <= MostSteps && IsIdle(body, mayReturn: true);
    }

    static bool MayBeInlined(IMethodSymbol method)
    {
        const MethodImplAttributes Opaque = MethodImplAttributes.NoInlining | MethodImplAttributes.Synchronized;
        bool isDispatched = method.IsVirtual || method.IsAbstract || method.IsOverride;
        bool mayBeOverridden = isDispatched && !method.IsSealed && !method.ContainingType.IsSealed;
        return !mayBeOverridden && !method.IsAsync && (method.MethodImplementationFlags & Opaque) == 0;
    }
}
