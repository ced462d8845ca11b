using Microsoft.CodeAnalysis;
using RgCheck.Logic;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The equality and the copying that the compiler writes for a record, field by field.</summary>
static class Records
{
    public static Operand? Lower(
        Emitter emitter,
        IOperation source,
        IMethodSymbol method,
        ImmutableArray<Operand> arguments
    )
    {
        INamedTypeSymbol type = method.ContainingType;
        if (
            !type.IsRecord
            || !method.IsImplicitlyDeclared
            || !emitter.Sources.Declares(type)
            || type.BaseType is { IsRecord: true }
        )
            return null;
        Field[] fields = [.. Types.Storage(type).Where(member => !member.IsStatic).Select(emitter.Scope.FieldOf)];
        Operand Read(Operand record, Field field) =>
            emitter.Read(new PlaceTarget(source, new ObjectPlace(record, field)));
        void RequireExact(Operand record) =>
            emitter.When(
                source,
                emitter.Not(
                    source,
                    emitter.Compute(
                        source,
                        DataType.Bool,
                        new Runtime(RuntimeOperation.IsExactly, [record], emitter.RuntimeTypeOf(type))
                    )
                ),
                () =>
                    emitter.Emit(
                        new Refusal(
                            emitter.At(source),
                            Rule.Unsupported,
                            "RgCheck cannot copy or compare a derived record"
                        )
                    )
            );
        if (
            method.Name == "<Clone>$"
            && type.InstanceConstructors.All(each =>
                each.IsImplicitlyDeclared
                || each.Parameters is not [{ } only]
                || !SymbolEqualityComparer.Default.Equals(only.Type, type)
            )
        )
        {
            RequireExact(arguments[0]);
            Local copy = emitter.Compute(
                source,
                arguments[0].Type,
                new Runtime(RuntimeOperation.New, [], emitter.RuntimeTypeOf(type))
            );
            foreach (Field field in fields)
                emitter.Emit(
                    new Store(
                        emitter.At(source),
                        new ObjectPlace(copy, field),
                        Read(arguments[0], field),
                        Strength.Plain
                    )
                );
            return copy;
        }
        bool comparesBits =
            type.GetMembers("Equals").All(member => member.IsImplicitlyDeclared)
            && fields.SelectMany(field => field.Type.Parts()).All(part => part is IntegerType or BoolType);
        if (
            !comparesBits
            || method.Name
                is not (WellKnownMemberNames.EqualityOperatorName or WellKnownMemberNames.InequalityOperatorName)
        )
            return null;
        Local equal = emitter.Test(source, Operator.Equal, arguments[0], arguments[1]);
        if (!type.IsValueType)
        {
            emitter.When(
                source,
                emitter.Not(
                    source,
                    emitter.Test(
                        source,
                        Operator.Or,
                        emitter.IsNull(source, arguments[0], type),
                        emitter.IsNull(source, arguments[1], type)
                    )
                ),
                () =>
                {
                    RequireExact(arguments[0]);
                    RequireExact(arguments[1]);
                    emitter.Emit(
                        new Assign(
                            emitter.At(source),
                            equal,
                            new Copy(
                                fields.Aggregate<Field, Operand>(Emitter.Truth(true), (all, field) =>
                                    emitter.Test(
                                        source,
                                        Operator.And,
                                        all,
                                        emitter.Test(
                                            source,
                                            Operator.Equal,
                                            Read(arguments[0], field),
                                            Read(arguments[1], field)
                                        )
                                    )
                                )
                            )
                        )
                    );
                }
            );
        }
        return method.Name == WellKnownMemberNames.EqualityOperatorName ? equal : emitter.Not(source, equal);
    }
}
