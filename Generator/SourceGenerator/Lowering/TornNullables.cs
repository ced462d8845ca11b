using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// A race can tear a nullable, so that it has no value and yet holds the bits of one. The compiler assumes that this never
/// happens: <c>n ?? 0</c> and <c>n == 5</c> look only at the bits. The lowering does the same for a nullable that may come
/// from a race. For any other it uses the flag, because the prover does not know that the bits are then zero.
/// </summary>
sealed class TornNullables(Emitter emitter)
{
    readonly HashSet<ISymbol> seen = new(SymbolEqualityComparer.Default);

    public static bool MayBeTorn(Emitter emitter, IOperation value) =>
        emitter.At(value).Mode == Mode.Real
        && !emitter.Sources.IsClause(value.Syntax)
        && !new TornNullables(emitter).IsWhole(value);

    /// <summary>Whether the compiled code of <c>n ?? x</c> takes the right side. It never does for <c>n ?? 0</c>.</summary>
    public static Operand TakesRightSide(Emitter emitter, IIsNullOperation test, Operand isNull)
    {
        if (
            !Types.IsNullable(test.Operand.Type)
            || Position.UserOf(test) is not BinaryExpressionSyntax { OperatorToken.Text: "??" } syntax
        )
            return isNull;
        if (emitter.Sources.OperationOf(syntax) is not ICoalesceOperation { ValueConversion.IsIdentity: true } coalesce)
            return isNull;
        if (coalesce.Value.Syntax != test.Syntax || !MayBeTorn(emitter, coalesce.Value))
            return isNull;

        return Folding.Of(emitter, coalesce.WhenNull) switch
        {
            Folded.ToDefault when !Types.IsNullable(coalesce.Type) => Emitter.Truth(false),
            Folded.Perhaps => emitter.Test(
                test,
                Operator.And,
                isNull,
                emitter.Compute(test, DataType.Bool, new Arbitrary())
            ),
            _ => isNull,
        };
    }

    bool IsWhole(IOperation? value) =>
        value switch
        {
            null => false,
            _ when !HoldsNullable(value.Type) => true,
            IDefaultValueOperation or IObjectCreationOperation { Type.IsTupleType: false } => true,
            IConversionOperation { OperatorMethod: null } conversion => IsWhole(conversion.Operand),
            ITupleOperation tuple => tuple.Elements.All(IsWhole),
            IConditionalOperation choice => IsWhole(choice.WhenTrue) && IsWhole(choice.WhenFalse),
            ICoalesceOperation choice => IsWhole(choice.WhenNull),
            IConditionalAccessOperation access => IsWhole(access.WhenNotNull),
            IFlowCaptureReferenceOperation capture => emitter
                .Captures.Definitions[capture.Id]
                .All(each => IsWhole(each.Value)),
            IMemberReferenceOperation member => Annotations.Has(member.Member, Annotations.GuardedBy),
            ILocalReferenceOperation { Local: { RefKind: RefKind.None } local } => StaysWhole(local),
            IParameterReferenceOperation { Parameter: var parameter } => IsFromCaller(parameter)
                && StaysWhole(parameter),
            _ => false,
        };

    static bool HoldsNullable(ITypeSymbol? type) =>
        Types.IsNullable(type)
        || (
            type is INamedTypeSymbol { IsTupleType: true } tuple
            && tuple.TupleElements.Any(each => HoldsNullable(each.Type))
        );

    /// <summary>Those who call the verified type are trusted. Its own code may pass a helper what it has read.</summary>
    static bool IsFromCaller(IParameterSymbol parameter) =>
        parameter is { RefKind: RefKind.None, ContainingSymbol.DeclaredAccessibility: not Accessibility.Private }
        && Annotations.Has(parameter.ContainingType, Annotations.Verified)
        && Types.Capturing(parameter) is null;

    /// <summary>Whether everything that the member ever puts in the variable is whole.</summary>
    bool StaysWhole(ISymbol variable)
    {
        if (!seen.Add(variable))
            return true;

        IOperation body = emitter.Graph.OriginalOperation;
        while (body.Parent is not null)
            body = body.Parent;
        List<IOperation> mentions =
        [
            .. body.Descendants().Where(each => SymbolEqualityComparer.Default.Equals(VariableOf(each), variable)),
        ];
        bool isDeclaredPlainly =
            variable is IParameterSymbol
            || mentions.Any(each => each is IVariableDeclaratorOperation { Parent: IVariableDeclarationOperation });
        return isDeclaredPlainly && mentions.All(KeepsWhole);
    }

    static ISymbol? VariableOf(IOperation mention) =>
        mention switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            IVariableDeclaratorOperation declarator => declarator.Symbol,
            _ => null,
        };

    bool KeepsWhole(IOperation mention)
    {
        if (mention is IVariableDeclaratorOperation declarator)
            return declarator.Initializer is null || IsWhole(declarator.Initializer.Value);
        if (mention.Syntax.Ancestors().Any(node => node is RefExpressionSyntax))
            return false;
        return mention.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target != mention || IsWhole(assignment.Value),
            IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.None or RefKind.In,
            ITupleOperation or IFieldReferenceOperation => KeepsWhole(mention.Parent),
            _ => mention.Parent is not IAddressOfOperation,
        };
    }
}
