using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers calls of user-defined operators and conversions. An <c>in</c> operand is the variable itself, as in any call.</summary>
static class OperatorCalls
{
    public static bool TakesReference(IMethodSymbol? method, int position) =>
        method?.Parameters.ElementAtOrDefault(position) is { RefKind: not RefKind.None };

    public static Operand CallOperator(
        this Emitter emitter,
        IOperation source,
        IMethodSymbol method,
        params IEnumerable<IOperation> operands
    ) =>
        emitter.CallOperator(
            source,
            method,
            [.. operands.Select((operand, position) => emitter.OperandOf(method, position, operand))]
        );

    /// <summary>Its value, or its address if the operator takes that.</summary>
    public static Operand OperandOf(this Emitter emitter, IMethodSymbol? method, int position, IOperation operand) =>
        TakesReference(method, position) ? emitter.Address(operand) : emitter.Value(operand);

    /// <summary>The same for the target of a compound assignment. An automatic property is no variable.</summary>
    public static Operand FirstOperand(this Emitter emitter, IMethodSymbol? method, Target target) =>
        TakesReference(method, 0) && target is PlaceTarget { IsProperty: false } variable
            ? emitter.Address(variable)
            : emitter.Read(target);

    /// <param name="operands">A value that the operator takes by reference is put in a temporary.</param>
    public static Operand CallOperator(
        this Emitter emitter,
        IOperation source,
        IMethodSymbol method,
        ImmutableArray<Operand> operands
    )
    {
        if (Annotations.IsOurs(method.ContainingType))
            return CollectionModels.Apply(emitter, source, method, operands);
        emitter.RequireSource(source, method);
        if (!method.IsStatic || method.IsVirtual || method.IsAbstract)
            throw NotModelledException.For(source, "this use of an operator");

        List<Operand> arguments = [];
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            Operand operand = operands[parameter.Ordinal];
            DataType given = (operand.Type as ByRefType)?.Target ?? operand.Type;
            if (!Conversions.SameShape(given, emitter.Scope.TypeOf(parameter.Type)))
                throw NotModelledException.For(source, "this use of an operator");

            bool needsTemporary = parameter.RefKind != RefKind.None && operand.Type is not ByRefType;
            arguments.Add(needsTemporary ? emitter.Address(emitter.Spill(source, operand)) : operand);
        }

        Operand? result = emitter.Call(source, method, [.. arguments]);
        return result is not null && Conversions.SameShape(result.Type, emitter.TypeOf(source))
            ? result
            : throw NotModelledException.For(source, "this use of an operator");
    }
}
