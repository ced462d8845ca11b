using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;
using Conversion = RgCheck.Logic.Program.Conversion;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers conversions. One that tests a run-time type is refused.</summary>
static class Conversions
{
    /// <summary>The operand before any implicit conversion to a reference type.</summary>
    public static IOperation Unboxed(IOperation operation) =>
        operation
            is IConversionOperation
            {
                OperatorMethod: null,
                Conversion.IsImplicit: true,
                Type.IsReferenceType: true
            } conversion
            ? Unboxed(conversion.Operand)
            : operation;

    /// <summary>Whether a value of one type can stand for the other unchanged.</summary>
    public static bool SameShape(DataType a, DataType b) =>
        (a, b) switch
        {
            (StructType x, StructType y) => x.Name == y.Name
                && x.Fields.Length == y.Fields.Length
                && x.Fields.Zip(y.Fields, (f, g) => SameShape(f.Type, g.Type)).All(same => same),
            (ObjectType or ArrayType, ObjectType or ArrayType) or (PointerType, PointerType) => true,
            (TableType x, TableType y) => SameShape(x.Element, y.Element),
            _ => a == b,
        };

    /// <summary>Whether converting leaves every part of the value as it is.</summary>
    public static bool KeepsValue(Emitter emitter, ITypeSymbol? from, ITypeSymbol? to) =>
        (emitter.SymbolOf(from), emitter.SymbolOf(to)) switch
        {
            (INamedTypeSymbol { IsTupleType: true } a, INamedTypeSymbol { IsTupleType: true } b) =>
                a.TupleElements.Length == b.TupleElements.Length
                    && a.TupleElements.Zip(b.TupleElements, (x, y) => KeepsValue(emitter, x.Type, y.Type))
                        .All(kept => kept),
            ({ } a, { } b) => emitter.Sources.Compilation.ClassifyCommonConversion(a, b) is var kind
                && (
                    kind.IsIdentity
                    || (
                        kind is { IsReference: true, IsImplicit: true } && b is not IArrayTypeSymbol && !Nodes.IsNode(a)
                    )
                ),
            _ => false,
        };

    /// <summary>Roslyn does not mark the narrowing in a compound assignment, in a <c>foreach</c> or to a nullable as checked.</summary>
    public static bool InCheckedContext(Emitter emitter, IOperation operation) =>
        operation
            .Syntax.AncestorsAndSelf()
            .Select(node =>
                node.Kind() switch
                {
                    SyntaxKind.CheckedExpression or SyntaxKind.CheckedStatement => true,
                    SyntaxKind.UncheckedExpression or SyntaxKind.UncheckedStatement => false,
                    _ => (bool?)null,
                }
            )
            .FirstOrDefault(isChecked => isChecked is not null)
        ?? emitter.Sources.Compilation.Options.CheckOverflow;

    public static Operand Convert(this Emitter emitter, IConversionOperation conversion)
    {
        IOperation operand = conversion.Operand;
        if (conversion.OperatorMethod is { } method)
            return emitter.CallOperator(conversion, method, operand);
        return
            operand
                is IDefaultValueOperation { Syntax.RawKind: (int)SyntaxKind.DefaultLiteralExpression }
                    or { Type: null, ConstantValue: { HasValue: true, Value: null } }
            ? new DefaultValue(emitter.TypeOf(conversion))
            : emitter.Convert(
                conversion,
                emitter.Value(operand),
                operand.Type,
                conversion.Type,
                conversion.IsChecked || (!conversion.Conversion.IsImplicit && InCheckedContext(emitter, conversion))
            );
    }

    public static Operand Convert(
        this Emitter emitter,
        IOperation source,
        Operand value,
        ITypeSymbol? fromType,
        ITypeSymbol? toType,
        bool isChecked
    )
    {
        ITypeSymbol? from = emitter.SymbolOf(fromType),
            to = emitter.SymbolOf(toType);
        if (from is null || to is null || SymbolEqualityComparer.Default.Equals(from, to))
            return value;
        DataType type = emitter.Scope.TypeOf(toType);
        if (
            Types.IsNullable(to)
            && !Types.IsNullable(from)
            && from.IsValueType
            && toType is INamedTypeSymbol { TypeArguments: [var wrapped] }
        )
            return emitter.Compute(
                source,
                type,
                new MakeStruct([Emitter.Truth(true), emitter.Convert(source, value, fromType, wrapped, isChecked)])
            );
        if (
            Types.IsNullable(from)
            && !Types.IsNullable(to)
            && to.IsValueType
            && fromType is INamedTypeSymbol { TypeArguments: [var underlying] }
        )
            return emitter.Convert(source, emitter.Unwrap(source, value), underlying, toType, isChecked);
        bool widens =
            emitter.Sources.Compilation.ClassifyCommonConversion(from, to) is
            { IsImplicit: true, IsUserDefined: false };
        return (value.Type, type) switch
        {
            (PointerType, _) or (IntegerType, PointerType) => Unsafe.Convert(emitter, source, value, type, isChecked),
            (ObjectType or ArrayType, _)
                when value.Type.Parts().Any(part => part.PointsInto is not null) && !IsOnlyLookedAt(emitter, source) =>
                throw NotModelledException.For(
                    source,
                    "a node that is used as another type, which the proof cannot follow"
                ),
            (IntegerType, IntegerType) => emitter.Compute(source, type, new Conversion(value, isChecked)),
            (IntegerType, OpaqueType) => emitter.Compute(source, type, new Arbitrary()),
            (OpaqueType { IsWide: false }, OpaqueType { IsWide: false } or IntegerType)
                when !isChecked || type is OpaqueType => emitter.Compute(source, type, new Arbitrary()),
            (StructType, StructType) when KeepsValue(emitter, from, to) => value,
            (ObjectType or ArrayType, ObjectType) when widens => value,
            (_, ObjectType) when widens => emitter.Box(source, value, fromType, type),
            _ => throw NotModelledException.For(
                source,
                $"a conversion from '{from.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}' to '{to.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}'"
            ),
        };
    }

    static Local Box(this Emitter emitter, IOperation source, Operand value, ITypeSymbol? from, DataType type)
    {
        if (source.Parent is not IBinaryOperation)
            emitter.Emit(new Leak(emitter.At(source), value));
        return emitter.Compute(
            source,
            type,
            new Choice(
                emitter.IsNull(source, value, from),
                new DefaultValue(type),
                emitter.Compute(source, type, new NewObject())
            )
        );
    }

    static bool IsOnlyLookedAt(Emitter emitter, IOperation conversion) =>
        conversion.Syntax.Parent.IsKind(SyntaxKind.LockStatement)
        || conversion.Parent is IBinaryOperation { OperatorMethod: null }
        || (
            conversion.Parent is IArgumentOperation { Parameter: { } parameter } && !emitter.Sources.Declares(parameter)
        );

    public static Operand Unwrap(this Emitter emitter, IOperation source, Operand nullable)
    {
        emitter.Emit(
            new Demand(
                emitter.At(source),
                emitter.Member(source, nullable, 0),
                $"'{Excerpt.Of(source.Syntax)}' may have no value"
            )
        );
        return emitter.Member(source, nullable, 1);
    }
}
