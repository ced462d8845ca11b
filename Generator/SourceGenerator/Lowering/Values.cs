using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers an operation to instructions, in C#'s order of evaluation. An operation that is not listed is refused, never skipped.</summary>
static class Values
{
    public static void Effect(this Emitter emitter, IOperation operation)
    {
        switch (operation)
        {
            case IExpressionStatementOperation statement:
                emitter.Effect(statement.Operation);
                break;
            case IFlowCaptureOperation capture:
                emitter.Capture(capture);
                break;
            case ISimpleAssignmentOperation { IsRef: true } assignment:
                emitter.Repoint(assignment);
                break;
            case IInvocationOperation call:
                emitter.Invoke(call);
                break;
            default:
                emitter.Value(operation);
                break;
        }
    }

    public static Operand Value(this Emitter emitter, IOperation operation)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        try
        {
            return operation.ConstantValue.HasValue ? emitter.Constant(operation) : emitter.Computed(operation);
        }
        catch (NotModelledException refusal) when (refusal.Syntax is null)
        {
            throw new NotModelledException(refusal.Message, operation.Syntax, refusal.Rule);
        }
    }

    public static Operand IsNull(this Emitter emitter, IOperation source, Operand value, ITypeSymbol? type) =>
        Types.IsNullable(emitter.SymbolOf(type)) ? emitter.Not(source, emitter.Member(source, value, 0))
        : emitter.SymbolOf(type) is { IsValueType: true, TypeKind: not TypeKind.Pointer } ? Emitter.Truth(false)
        : emitter.Compute(source, DataType.Bool, new IsNull(value));

    static Operand Computed(this Emitter emitter, IOperation operation) =>
        operation switch
        {
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.PatternInput }
                when emitter.PatternInput is { } input => input,
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
                when emitter.Scope.This is { } self => self.Type is ByRefType
                ? emitter.Read(emitter.TargetOf(operation))
                : self,
            IFlowCaptureReferenceOperation capture
                when emitter.Captures.Values.TryGetValue(capture.Id, out Local? value) => value,
            IFlowCaptureReferenceOperation capture
                when emitter.Captures.Targets.TryGetValue(capture.Id, out Target? target) => emitter.Read(target),
            IObjectCreationOperation creation when Formatting.IsAssertHandler(creation.Type) => new DefaultValue(
                emitter.TypeOf(operation)
            ),

            // Whether a handler wants its holes. That of Debug.Assert does not, and any other is refused.
            IFlowCaptureReferenceOperation { Type: null, Syntax: InterpolatedStringExpressionSyntax } => Emitter.Truth(
                false
            ),
            _ when ForEach.Lower(emitter, operation) is { } step => step,
            _ when Unsafe.IsDereference(operation) => emitter.Read(emitter.TargetOf(operation)),
            _ when Unsafe.Lower(emitter, operation) is { } made => made,
            IPropertyReferenceOperation property when LockModels.IsOfContract(emitter, property.Instance) =>
                LockModels.ReadContract(emitter, property),
            IPropertyReferenceOperation property
                when (
                    Library.Getter(emitter, property)
                    ?? (property.Property.GetMethod is { } getter ? VerifiedCalls.For(emitter, getter) : null)
                )
                    is { } model => model(new(emitter, property, property.Arguments)) ?? Emitter.Truth(false),
            ILocalReferenceOperation
            or IParameterReferenceOperation
            or IFieldReferenceOperation
            or IArrayElementReferenceOperation
            or IPropertyReferenceOperation
            or IInvocationOperation { TargetMethod.RefKind: not RefKind.None }
            or ISimpleAssignmentOperation { IsRef: true } => emitter.Read(emitter.TargetOf(operation)),
            ISimpleAssignmentOperation or IDeconstructionAssignmentOperation => emitter.Assign(
                (IAssignmentOperation)operation
            ),
            ICompoundAssignmentOperation compound => emitter.Compound(compound),
            IIncrementOrDecrementOperation step => emitter.Step(step),
            IBinaryOperation binary => emitter.Binary(binary),
            ITupleBinaryOperation tuples => emitter.CompareTuples(tuples),
            IUnaryOperation unary => emitter.Unary(unary),
            IConversionOperation conversion => emitter.Convert(conversion),
            IInvocationOperation call => emitter.Invoke(call) ?? Emitter.Truth(false),
            IObjectCreationOperation { Initializer: null } creation => emitter.Create(creation),
            IArrayCreationOperation { DimensionSizes: [var size] } array => emitter.Array(
                array,
                emitter.Value(size),
                array.Initializer?.ElementValues ?? []
            ),
            ICollectionExpressionOperation { Type: IArrayTypeSymbol } array => emitter.Array(
                array,
                Emitter.Number(DataType.Index, array.Elements.Length),
                array.Elements
            ),
            ITupleOperation tuple when emitter.TypeOf(tuple) is StructType type => emitter.Compute(
                tuple,
                type,
                new MakeStruct([.. tuple.Elements.Select(emitter.Value)])
            ),
            IDefaultValueOperation => new DefaultValue(emitter.TypeOf(operation)),
            IIsNullOperation test => TornNullables.TakesRightSide(
                emitter,
                test,
                emitter.IsNull(test, emitter.Value(test.Operand), test.Operand.Type)
            ),
            IIsPatternOperation test => emitter.Matches.Lower(test),
            IInterpolatedStringOperation text => emitter.Interpolate(text),
            ITypeOfOperation => emitter.Compute(operation, emitter.TypeOf(operation), new NewObject()),
            _ => throw NotModelledException.For(operation, Describe(operation)),
        };

    static string Describe(IOperation operation) =>
        operation switch
        {
            IDelegateCreationOperation or IFlowAnonymousFunctionOperation => "a delegate or a lambda",
            IAwaitOperation => "'await'",
            IAddressOfOperation or IFunctionPointerInvocationOperation => "a function pointer",
            { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax } =>
                "a 'stackalloc' that is not a pointer",
            IIsTypeOperation => "a test of a run-time type",
            _ => "this construct",
        };

    static Operand Constant(this Emitter emitter, IOperation operation)
    {
        DataType type = emitter.TypeOf(operation);
        return (operation.ConstantValue.Value, type) switch
        {
            (null, _) => new DefaultValue(type),
            (bool truth, BoolType) => Emitter.Truth(truth),
            (char letter, IntegerType) => Emitter.Number(type, letter),
            (IConvertible number, IntegerType) => Emitter.Number(
                type,
                new(number.ToDecimal(CultureInfo.InvariantCulture))
            ),
            (string, _) => emitter.Compute(operation, type, new NewObject()),
            _ => emitter.Compute(operation, type, new Arbitrary()),
        };
    }

    static Operand Assign(this Emitter emitter, IAssignmentOperation assignment)
    {
        Target target = emitter.TargetOf(assignment.Target);
        if (!IsAtHand(assignment.Value))
            emitter.CheckEarly(target);
        Operand? parts =
            assignment is IDeconstructionAssignmentOperation ? Deconstruction.Parts(emitter, assignment) : null;
        Operand value = parts ?? emitter.Value(assignment.Value);
        if (
            parts is null
            && assignment is IDeconstructionAssignmentOperation
            && !Conversions.KeepsValue(emitter, assignment.Value.Type, assignment.Target.Type)
        )
            throw NotModelledException.For(assignment, "a deconstruction that calls a method or converts its parts");
        emitter.Write(target, value);
        return value;
    }

    static bool IsAtHand(IOperation value) =>
        value.ConstantValue.HasValue
        || value is ILocalReferenceOperation { Local.RefKind: RefKind.None } or IFlowCaptureReferenceOperation;

    static Local Array(this Emitter emitter, IOperation source, Operand length, ImmutableArray<IOperation> elements)
    {
        var type = emitter.TypeOf(source) as ArrayType ?? throw NotModelledException.For(source, "this array");

        // Array.Empty serves for an empty collection expression, and for a params list with no arguments.
        bool isShared = elements.IsEmpty && (source.IsImplicit || source is ICollectionExpressionOperation);
        Local array = emitter.Compute(source, type, new NewArray(length, IsDistinct: !isShared));
        for (int i = 0; i < elements.Length; i++)
            emitter.Emit(
                new Store(
                    emitter.At(elements[i]),
                    new ElementPlace(array, Emitter.Number(DataType.Index, i), type.Element),
                    emitter.Value(elements[i]),
                    Strength.Plain
                )
            );
        return array;
    }
}
