using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The expressions that an exploration computes and a proof refuses or leaves open: casts, boxes, delegates, strings and floating point.</summary>
static class RuntimeValues
{
    public static RuntimeType RuntimeTypeOf(this Emitter emitter, ITypeSymbol? type) =>
        emitter.Scope.Program.RuntimeTypes.Of(
            Present(emitter.SymbolOf(type) ?? emitter.Sources.Compilation.ObjectType)
        );

    public static Operand? Constant(Emitter emitter, IOperation operation) =>
        operation.ConstantValue.Value switch
        {
            string text => emitter.Intern(operation, text),
            IConvertible number when Types.IsFloatingPoint(emitter.TypeOf(operation)) => Emitter.Number(
                emitter.TypeOf(operation),
                BitConverter.DoubleToInt64Bits(number.ToDouble(CultureInfo.InvariantCulture))
            ),
            _ => null,
        };

    public static Operand? Lower(Emitter emitter, IOperation operation) =>
        operation switch
        {
            IDelegateCreationOperation creation => RuntimeCalls.Delegate(emitter, creation),
            ICaughtExceptionOperation => emitter.Compute(
                operation,
                emitter.TypeOf(operation),
                new Runtime(RuntimeOperation.Caught, [])
            ),
            IIsTypeOperation test => emitter.IsInstance(
                test,
                emitter.Boxed(test, emitter.Value(test.ValueOperand), test.ValueOperand.Type),
                test.TypeOperand
            ),
            ITypeOfOperation type => emitter.Compute(
                type,
                emitter.TypeOf(type),
                new Runtime(
                    RuntimeOperation.TypeOf,
                    [],
                    emitter.RuntimeTypeOf(type.Type),
                    emitter.Scope.Program.RuntimeTypes.Of(emitter.SymbolOf(type.TypeOperand)!)
                )
            ),
            IInvocationOperation
            {
                TargetMethod: { Name: "GetType", ContainingType.SpecialType: SpecialType.System_Object },
                Instance: { } instance
            } => emitter.Compute(
                operation,
                emitter.TypeOf(operation),
                new Runtime(
                    RuntimeOperation.TypeOf,
                    [emitter.Boxed(operation, emitter.Value(instance), instance.Type)],
                    emitter.RuntimeTypeOf(operation.Type)
                )
            ),
            ITypeParameterObjectCreationOperation creation => emitter.Instantiate(creation),
            IInlineArrayAccessOperation => emitter.Read(emitter.PlaceOf(operation)),
            IConversionOperation { Type: { } to, Operand: var from } conversion
                when IsSpan(to)
                    && (conversion.OperatorMethod is null || from.Type is IArrayTypeSymbol)
                    && from.Type is not null
                    && from is not IDefaultValueOperation => emitter.ToSpan(conversion),
            {
                Kind: OperationKind.None,
                Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax
            } when IsSpan(operation.Type) => emitter.StackSpan(operation),
            IConversionOperation { IsTryCast: true } cast => emitter.TryCast(cast),
            _ => null,
        };

    public static Local IsInstance(this Emitter emitter, IOperation source, Operand value, ITypeSymbol? type) =>
        emitter.Compute(
            source,
            DataType.Bool,
            new Runtime(RuntimeOperation.IsInstance, [value], emitter.RuntimeTypeOf(type))
        );

    public static Operand Boxed(this Emitter emitter, IOperation source, Operand value, ITypeSymbol? type)
    {
        if (emitter.SymbolOf(type) is not { IsValueType: true } actual)
            return value;
        Local box = emitter.Compute(source, new ObjectType("box"), new Copy(new DefaultValue(new ObjectType("box"))));
        emitter.When(source, emitter.Not(source, emitter.IsNull(source, value, type)), () =>
            emitter.Emit(
                new Assign(
                    emitter.At(source),
                    box,
                    new Runtime(
                        RuntimeOperation.Box,
                        [Types.IsNullable(actual) ? emitter.Member(source, value, 1) : value],
                        emitter.RuntimeTypeOf(actual)
                    )
                )
            )
        );
        return box;
    }

    /// <summary>An object that is known to be of the type, as a value of it.</summary>
    public static Operand Narrowed(this Emitter emitter, IOperation source, Operand reference, ITypeSymbol? type) =>
        emitter.SymbolOf(type) is { IsValueType: true } && emitter.Scope.TypeOf(type) is var content
            ? emitter.Read(
                new PlaceTarget(
                    source,
                    new IndirectPlace(
                        emitter.Compute(
                            source,
                            new ByRefType(content),
                            new Runtime(RuntimeOperation.Unbox, [reference])
                        ),
                        content
                    )
                )
            )
            : emitter.Compute(source, emitter.Scope.TypeOf(type), new Copy(reference));

    /// <summary>Null for a conversion that the prover's lowering gets right.</summary>
    public static Operand? Convert(Emitter emitter, IOperation source, Operand value, ITypeSymbol from, ITypeSymbol to)
    {
        DataType type = emitter.Scope.TypeOf(to);
        if (
            (value.Type, type)
            is
                (IntegerType or OpaqueType { IsWide: false }, OpaqueType { IsWide: false })
                or
                (OpaqueType { IsWide: false }, IntegerType)
        )
            return emitter.Compute(source, type, new Logic.Program.Conversion(value));
        if (!from.IsReferenceType && !to.IsReferenceType)
            return null;
        Operand reference = emitter.Boxed(source, value, from);
        if (to.IsReferenceType && emitter.Sources.Compilation.ClassifyCommonConversion(from, to).IsImplicit)
            return emitter.Narrowed(source, reference, to);
        Operand isNull = emitter.IsNull(source, reference, null),
            fits = emitter.Compute(
                source,
                DataType.Bool,
                new Runtime(
                    to.IsValueType && !Types.IsNullable(to) ? RuntimeOperation.Unboxes : RuntimeOperation.IsInstance,
                    [reference],
                    emitter.RuntimeTypeOf(to)
                )
            );
        if (to.IsValueType && !Types.IsNullable(to))
            emitter.Emit(
                new Demand(
                    emitter.At(source),
                    emitter.Not(source, isNull),
                    $"'{Excerpt.Of(source.Syntax)}' unboxes null",
                    nameof(NullReferenceException)
                )
            );
        emitter.Emit(
            new Demand(
                emitter.At(source),
                emitter.Test(source, Operator.Or, isNull, fits),
                $"the cast '{Excerpt.Of(source.Syntax)}' fails",
                nameof(InvalidCastException)
            )
        );
        return Types.IsNullable(to)
            ? emitter.IfFits(source, reference, fits, to)
            : emitter.Narrowed(source, reference, to);
    }

    public static PlaceTarget Element(this Emitter emitter, IInlineArrayAccessOperation access)
    {
        PlaceTarget whole = emitter.PlaceOf(access.Instance);
        if (emitter.TypeOf(access.Argument) is not IntegerType || whole.Place.Type is not StructType cells)
            throw NotModelledException.For(access, "a range or a System.Index");
        (Operand start, Operand index, DataType type) = (
            emitter.Address(whole),
            emitter.Value(access.Argument),
            emitter.TypeOf(access)
        );
        Operand within = emitter.Test(
            access,
            Operator.And,
            emitter.Test(access, Operator.AtMost, Emitter.Number(index.Type, 0), index),
            emitter.Test(access, Operator.Less, index, Emitter.Number(index.Type, cells.Fields.Length))
        );
        emitter.Emit(
            new Demand(
                emitter.At(access),
                within,
                $"the index in '{Excerpt.Of(access.Syntax)}' is out of bounds",
                nameof(IndexOutOfRangeException)
            )
        );
        return new(
            access,
            new IndirectPlace(
                emitter.Compute(
                    access,
                    new ByRefType(type),
                    new Runtime(RuntimeOperation.Element, [start, index], Detail: type)
                ),
                type
            ),
            whole.IsReadOnly
        );
    }

    static ITypeSymbol Present(ITypeSymbol type) =>
        Types.IsNullable(type) ? ((INamedTypeSymbol)type).TypeArguments[0] : type;

    static bool IsSpan(ITypeSymbol? type) =>
        type is INamedTypeSymbol { Name: "Span" or "ReadOnlySpan", Arity: 1, ContainingNamespace.Name: "System" };

    static Local Intern(this Emitter emitter, IOperation source, string text) =>
        emitter.Compute(
            source,
            emitter.TypeOf(source),
            new Runtime(RuntimeOperation.Intern, [], emitter.RuntimeTypeOf(source.Type), text)
        );

    static Local TryCast(this Emitter emitter, IConversionOperation cast)
    {
        Operand reference = emitter.Boxed(cast, emitter.Value(cast.Operand), cast.Operand.Type);
        return emitter.IfFits(
            cast,
            reference,
            emitter.IsInstance(cast, reference, cast.Type),
            emitter.SymbolOf(cast.Type)!
        );
    }

    static Local IfFits(this Emitter emitter, IOperation source, Operand reference, Operand fits, ITypeSymbol to)
    {
        Local result = emitter.Compute(
            source,
            emitter.Scope.TypeOf(to),
            new Copy(new DefaultValue(emitter.Scope.TypeOf(to)))
        );
        emitter.When(source, fits, () =>
            emitter.Emit(
                new Assign(
                    emitter.At(source),
                    result,
                    Types.IsNullable(to)
                        ? new MakeStruct([Emitter.Truth(true), emitter.Narrowed(source, reference, Present(to))])
                        : new Copy(reference)
                )
            )
        );
        return result;
    }

    static Operand Instantiate(this Emitter emitter, IOperation creation) =>
        (emitter.SymbolOf(creation.Type) as INamedTypeSymbol)?.InstanceConstructors.FirstOrDefault(each =>
            each.Parameters.IsEmpty
        )
            is { } constructor
            ? emitter.Construct(creation, constructor, [])
            : throw NotModelledException.For(creation, "this creation");

    // A span's model is where it starts and how long it is.
    static Operand ToSpan(this Emitter emitter, IConversionOperation conversion)
    {
        IOperation from = conversion.Operand;
        if (IsSpan(from.Type))
            return emitter.Value(from);
        if (from.Type is IArrayTypeSymbol)
        {
            return emitter.Construct(
                conversion,
                ((INamedTypeSymbol)emitter.SymbolOf(conversion.Type)!).InstanceConstructors.First(each =>
                    each.Parameters is [{ Type: IArrayTypeSymbol }]
                ),
                [emitter.Value(from)]
            );
        }
        return conversion.GetConversion().IsInlineArray && emitter.TypeOf(from) is StructType cells
            ? emitter.Compute(
                conversion,
                emitter.TypeOf(conversion),
                new MakeStruct([emitter.Address(from), Emitter.Number(DataType.Index, cells.Fields.Length)])
            )
            : throw NotModelledException.For(conversion, "this conversion to a span");
    }

    static Local StackSpan(this Emitter emitter, IOperation source)
    {
        Operand length = emitter.Value(source.ChildOperations.First());
        Local cells = Unsafe.StackArray(
            emitter,
            source,
            new PointerType(
                emitter.Scope.Program.Types.HeapOf(emitter.SymbolOf(((INamedTypeSymbol)source.Type!).TypeArguments[0])!)
            ),
            length
        );
        return emitter.Compute(source, emitter.TypeOf(source), new MakeStruct([cells, length]));
    }
}
