using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers <c>==</c> and <c>!=</c> on tuples and nullables of integers and Booleans, part by part.</summary>
sealed class Equality(Emitter emitter, IOperation source)
{
    public Local Compare(BinaryOperatorKind kind, IOperation left, IOperation right)
    {
        var first = new Side(emitter.Value(left), left, MayBeTorn(left));
        var second = new Side(emitter.Value(right), right, MayBeTorn(right));
        return emitter.Test(
            source,
            Operator.Equal,
            Same(first, second),
            Emitter.Truth(kind == BinaryOperatorKind.Equals)
        );
    }

    // The graph shows a 'case' as such a comparison too, but that looks at the flag first.
    bool MayBeTorn(IOperation operand) =>
        source.Syntax is BinaryExpressionSyntax && TornNullables.MayBeTorn(emitter, operand);

    Operand Same(Side a, Side b)
    {
        if (
            a.Value.Type is not StructType { Name: "tuple" or "Nullable" } type
            || !Conversions.SameShape(type, b.Value.Type)
        )
            return emitter.Apply(source, BinaryOperatorKind.Equals, a.Value, b.Value, DataType.Bool, false);

        Operand[] parts = [.. type.Fields.Select(field => Same(PartOf(a, field), PartOf(b, field)))];
        return type.Name == "tuple" ? parts.Aggregate(And) : SameNullable(a, b, sameFlag: parts[0], sameBits: parts[1]);
    }

    Operand SameNullable(Side a, Side b, Operand sameFlag, Operand sameBits)
    {
        if (emitter.IsNullLiteral(a.Written) || emitter.IsNullLiteral(b.Written))
            return sameFlag;
        if (!a.MayBeTorn && !b.MayBeTorn)
            return And(sameFlag, emitter.Test(source, Operator.Or, IsEmpty(a), sameBits));

        Folded[] folded =
        [
            .. new[] { a, b }
                .Where(side => side.Written is not null)
                .Select(side => Folding.Of(emitter, side.Written!)),
        ];
        if (folded.Contains(Folded.ToOther))
            return sameBits;
        if (!folded.Contains(Folded.Perhaps))
            return And(sameFlag, sameBits);

        // A side that is folded to a constant spares the flags, and one that is folded to null spares the bits.
        Local ignoresFlag = emitter.Compute(source, DataType.Bool, new Arbitrary());
        Operand ignoresBits = And(And(IsEmpty(a), IsEmpty(b)), emitter.Compute(source, DataType.Bool, new Arbitrary()));
        return And(
            emitter.Test(source, Operator.Or, sameFlag, ignoresFlag),
            emitter.Test(source, Operator.Or, sameBits, ignoresBits)
        );
    }

    Side PartOf(Side whole, Field field)
    {
        IOperation? written = ElementOf(whole.Written, field.Position);
        if (HasConversionWithEffects(written))
            throw NotModelledException.For(written!, "this conversion in a comparison of tuples, which C# puts off");
        return new(emitter.Member(source, whole.Value, field.Position), written, whole.MayBeTorn);
    }

    /// <summary>An element is converted only once those before it have been found equal.</summary>
    bool HasConversionWithEffects(IOperation? element) =>
        element switch
        {
            IFlowCaptureReferenceOperation capture => HasConversionWithEffects(emitter.Captures.Postponed(capture)),
            IConversionOperation { OperatorMethod: not null } conversion => conversion.IsImplicit,
            IConversionOperation { ConstantValue.HasValue: false } conversion => MayThrow(conversion)
                || HasConversionWithEffects(conversion.Operand),
            _ => false,
        };

    bool MayThrow(IConversionOperation conversion) =>
        !conversion.Conversion.IsImplicit
        && (Types.IsNullable(conversion.Operand.Type) || Conversions.InCheckedContext(emitter, conversion));

    IOperation? ElementOf(IOperation? tuple, int position) =>
        tuple switch
        {
            ITupleOperation written => written.Elements[position],
            IConversionOperation conversion => ElementOf(conversion.Operand, position),
            IFlowCaptureReferenceOperation capture => ElementOf(emitter.Captures.Postponed(capture), position),
            _ => null,
        };

    Local IsEmpty(Side nullable) => emitter.Not(source, emitter.Member(source, nullable.Value, 0));

    Operand And(Operand a, Operand b) => emitter.Test(source, Operator.And, a, b);

    /// <param name="Written">Its expression, if it has one of its own.</param>
    sealed record Side(Operand Value, IOperation? Written, bool MayBeTorn);
}
