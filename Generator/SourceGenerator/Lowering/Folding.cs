using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Whether the compiler turns an expression into a constant. It does so for some that C# does not call constant.</summary>
static class Folding
{
    public static Folded Of(Emitter emitter, IOperation value) =>
        value switch
        {
            { ConstantValue: { HasValue: true, Value: var constant } } => IsDefault(constant)
                ? Folded.ToDefault
                : Folded.ToOther,
            IDefaultValueOperation => Folded.ToDefault,
            IConversionOperation unwrapping
                when Types.IsNullable(unwrapping.Operand.Type) && !Types.IsNullable(value.Type) => Folded.Perhaps,
            IConversionOperation { OperatorMethod: null } conversion => Of(emitter, conversion.Operand),
            IFlowCaptureReferenceOperation capture when emitter.Captures.Postponed(capture) is { } operand => Of(
                emitter,
                operand
            ),
            ILocalReferenceOperation
            or IParameterReferenceOperation
            or IMemberReferenceOperation
            or IArrayElementReferenceOperation => Folded.Never,
            IInvocationOperation call when emitter.Sources.Declares(call.TargetMethod) => Folded.Never,

            // Such as 'x * 0' and 'true ? 1 : x'.
            _ => Folded.Perhaps,
        };

    static bool IsDefault(object? constant) =>
        constant
            is null
                or false
                or '\0'
                or (sbyte)0
                or (byte)0
                or (short)0
                or (ushort)0
                or 0
                or 0u
                or 0L
                or 0ul
                or 0f
                or 0d
                or 0m;
}

enum Folded
{
    Never,
    Perhaps,
    ToDefault,
    ToOther,
}
