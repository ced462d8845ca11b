using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// Lowers pointers. Roslyn gives <c>*p</c>, <c>p[i]</c>, the receiver of <c>p-&gt;x</c>, <c>stackalloc</c> and <c>fixed</c>
/// no kind of operation, so they are told apart by their syntax and their types.
/// </summary>
static class Unsafe
{
    public static bool IsDereference(IOperation operation) =>
        operation is { Kind: OperationKind.None, Type: { } type }
        && PinnedBy(operation) is null
        && operation.ChildOperations.FirstOrDefault()?.Type is IPointerTypeSymbol pointer
        && SymbolEqualityComparer.Default.Equals(pointer.PointedAtType, type);

    public static PlaceTarget Dereference(this Emitter emitter, IOperation source)
    {
        Operand address = emitter.Value(source.ChildOperations.First());
        return emitter.Dereference(
            source,
            source.ChildOperations.Count == 1
                ? address
                : emitter.Compute(
                    source,
                    address.Type,
                    new Offset(address, emitter.Value(source.ChildOperations.Last()))
                )
        );
    }

    public static PlaceTarget Dereference(this Emitter emitter, IOperation source, Operand address) =>
        new(source, new PointerPlace(address, emitter.TypeOf(source)));

    /// <summary>The value of an operation that makes a pointer or a size; null for any other.</summary>
    public static Operand? Lower(Emitter emitter, IOperation operation) =>
        operation switch
        {
            ISizeOfOperation size => Emitter.Number(
                DataType.Index,
                Sizes.Of(emitter.SymbolOf(size.TypeOperand)!)
                    ?? throw NotModelledException.For(size, "a size that the runtime chooses")
            ),
            IAddressOfOperation { Reference: not IMethodReferenceOperation } address => emitter.PointerTo(
                address,
                emitter.Writable(address),
                null
            ),
            { Kind: OperationKind.None, Type: IPointerTypeSymbol } when PinnedBy(operation) is { } statement =>
                emitter.PointerTo(
                    operation,
                    operation.ChildOperations.Single() switch
                    {
                        IAddressOfOperation address => emitter.Writable(address),
                        { Type: IArrayTypeSymbol { IsSZArray: true } } array => emitter.Value(array),
                        _ => throw NotModelledException.For(operation, "pinning anything but a variable or an array"),
                    },
                    statement
                ),
            {
                Kind: OperationKind.None,
                Type: IPointerTypeSymbol,
                Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax
            } => StackArray(
                emitter,
                operation,
                emitter.TypeOf(operation),
                emitter.Value(operation.ChildOperations.First())
            ),
            _ => null,
        };

    /// <summary>A pointer before any conversion to <c>void*</c> or to an integer.</summary>
    public static IOperation Typed(IOperation operation) =>
        operation
            is IConversionOperation
            {
                OperatorMethod: null,
                Operand.Type: IPointerTypeSymbol,
                Type: not IPointerTypeSymbol { PointedAtType.SpecialType: not SpecialType.System_Void }
            } conversion
            ? Typed(conversion.Operand)
            : operation;

    public static Operand Convert(Emitter emitter, IOperation source, Operand value, DataType type, bool isChecked)
    {
        var unsigned = new IntegerType(64, false);
        Operand Through(Operand number, DataType next, bool check) =>
            emitter.Compute(source, next, new Conversion(number, check));
        return (value.Type, type) switch
        {
            (PointerType from, PointerType to) when from.Heap is null || to.Heap is null || from.Heap == to.Heap =>
                emitter.Compute(source, type, new AddressCast(value)),
            (PointerType, IntegerType)
                when emitter.Compute(source, DataType.Word, new AddressCast(value)) is var word => Through(
                isChecked ? Through(word, unsigned, false) : word,
                type,
                isChecked
            ),
            (IntegerType, PointerType) => emitter.Compute(
                source,
                type,
                new AddressCast(Through(isChecked ? Through(value, unsigned, true) : value, DataType.Word, false))
            ),
            _ => throw NotModelledException.For(source, "a cast that reads memory as another type"),
        };
    }

    public static Operand Apply(
        Emitter emitter,
        IOperation source,
        BinaryOperatorKind kind,
        Operand a,
        Operand b,
        DataType type,
        bool isChecked
    )
    {
        Operand Number(Operand pointer, DataType number) => Convert(emitter, source, pointer, number, false);
        if (isChecked && type is PointerType)
            throw NotModelledException.For(source, "pointer arithmetic in a checked context");
        return (kind, a.Type, b.Type) switch
        {
            (BinaryOperatorKind.Add, IntegerType, _) => Apply(emitter, source, kind, b, a, type, false),
            (BinaryOperatorKind.Add, _, _) => emitter.Compute(source, type, new Offset(a, b)),
            (BinaryOperatorKind.Subtract, _, IntegerType) => emitter.Compute(
                source,
                type,
                new Offset(
                    a,
                    emitter.Compute(
                        source,
                        DataType.Word,
                        new Binary(
                            Operator.Subtract,
                            Emitter.Number(DataType.Word, 0),
                            emitter.Compute(source, DataType.Word, new Conversion(b))
                        )
                    )
                )
            ),
            (BinaryOperatorKind.Subtract, _, _) => emitter.Apply(
                source,
                BinaryOperatorKind.Divide,
                emitter.Apply(source, kind, Number(a, type), Number(b, type), type, false),
                Emitter.Number(
                    type,
                    a.Type.PointsInto?.Size ?? throw NotModelledException.For(source, "a size that the runtime chooses")
                ),
                type,
                false
            ),
            _ => emitter.Apply(
                source,
                kind,
                Number(a, new IntegerType(64, false)),
                Number(b, new IntegerType(64, false)),
                type,
                false
            ),
        };
    }

    static Operand Writable(this Emitter emitter, IAddressOfOperation address) =>
        emitter.PlaceOf(address.Reference) is var variable && !variable.IsReadOnly
            ? emitter.Address(variable)
            : throw NotModelledException.For(address, "a pointer that could write a readonly variable");

    static FixedStatementSyntax? PinnedBy(IOperation operation) =>
        operation
            is {
                IsImplicit: true,
                Syntax.Parent: EqualsValueClauseSyntax { Parent.Parent.Parent: FixedStatementSyntax statement }
            }
            ? statement
            : null;

    // A pinned array has the pointer's own element type, unless the statement converts it.
    static Local PointerTo(this Emitter emitter, IOperation source, Operand variable, FixedStatementSyntax? pin) =>
        emitter.TypeOf(source) is PointerType { Heap: { } heap } type
        && Conversions.SameShape(heap.Cell, (variable.Type as ArrayType)?.Element ?? ((ByRefType)variable.Type).Target)
            ? emitter.Compute(
                source,
                type,
                new PointerTo(
                    variable,
                    pin is null ? null : emitter.Sources.SpanOf(pin),
                    pin?.Declaration.Variables[0].Contains(source.Syntax) == true
                )
            )
            : throw NotModelledException.For(source, "a cast that reads memory as another type");

    public static Local StackArray(Emitter emitter, IOperation source, DataType type, Operand length)
    {
        DataType element = type.PointsInto?.Cell ?? throw NotModelledException.For(source, "this stackalloc");
        Local array = emitter.Compute(source, type, new NewStackArray(length));
        foreach ((IOperation item, int i) in source.ChildOperations.Skip(1).Select((item, i) => (item, i)))
            emitter.Emit(
                new Store(
                    emitter.At(item),
                    new PointerPlace(
                        emitter.Compute(item, type, new Offset(array, Emitter.Number(DataType.Index, i))),
                        element
                    ),
                    emitter.Value(item),
                    Logic.Memory.Strength.Plain
                )
            );
        return array;
    }
}
