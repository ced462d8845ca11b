using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers interpolated strings and concatenation. The text is not computed, so only formatting that cannot throw is accepted.</summary>
static class Formatting
{
    /// <summary>Far below the width at which <c>string.Format</c> throws.</summary>
    const int WidestAlignment = 10_000;

    // A letter with a precision is a standard format, and only some letters suit each type. No custom format throws.
    static readonly Regex ForEnums = new(@"\A[DFGXdfgx]\z");
    static readonly Regex ForIntegers = new(@"\A([CDEFGNPXcdefgnpx][0-9]{0,2}|[0#][0#.,%]*)\z");
    static readonly Regex ForFractions = new(@"\A([CEFGNPcefgnp][0-9]{0,2}|[0#][0#.,%]*)\z");

    /// <summary>Formatting these runs no code of the user's.</summary>
    public static bool FormatsItself(IOperation operand) =>
        Conversions.Unboxed(operand).Type
            is null
                or { TypeKind: TypeKind.Enum }
                or { SpecialType: >= SpecialType.System_Boolean and <= SpecialType.System_UIntPtr };

    /// <summary>Whether it is the handler of <c>Debug.Assert</c>, which formats its message only after it has failed.</summary>
    public static bool IsAssertHandler(ITypeSymbol? type) =>
        type
            is {
                Name: "AssertInterpolatedStringHandler",
                ContainingType.Name: "Debug",
                DeclaringSyntaxReferences.IsEmpty: true
            };

    public static Local Interpolate(this Emitter emitter, IInterpolatedStringOperation text)
    {
        foreach (IOperation part in text.Parts.Where(part => part is not IInterpolatedStringTextOperation))
        {
            if (part is not IInterpolationOperation hole || !FormatsItself(hole.Expression))
                throw NotModelledException.For(part, "the formatting of this value");
            if (!HasSafeAlignment(emitter, hole) || !HasSafeFormat(emitter, hole))
                throw NotModelledException.For(part, "a format that is not known to suit its value");
            emitter.Value(hole.Expression);
        }
        return emitter.Compute(text, emitter.TypeOf(text), new NewObject());
    }

    public static Local Concatenate(this Emitter emitter, IBinaryOperation sum)
    {
        emitter.Value(sum.LeftOperand);
        emitter.Value(sum.RightOperand);
        return emitter.Compute(sum, emitter.TypeOf(sum), new NewObject());
    }

    /// <summary>Whether <c>"a" + field</c> calls <c>ToString</c> on the field itself, which reads it as a plain one.</summary>
    public static bool IsFormattedInPlace(Emitter emitter, IMemberReferenceOperation field)
    {
        SyntaxNode? user = Position.UserOf(field);
        while (user is RefExpressionSyntax { Parent: ConditionalExpressionSyntax choice })
            user = Position.Outermost(choice).Parent;
        return field.Type is { IsValueType: true }
            && user is BinaryExpressionSyntax
            && emitter.Sources.OperationOf(user)
                is IBinaryOperation { OperatorMethod: null, Type.SpecialType: SpecialType.System_String };
    }

    static bool HasSafeAlignment(Emitter emitter, IInterpolationOperation hole) =>
        hole.Alignment is null
        || ConstantOf(emitter, hole.Alignment) is int and >= -WidestAlignment and <= WidestAlignment;

    static bool HasSafeFormat(Emitter emitter, IInterpolationOperation hole)
    {
        if (hole.FormatString is null)
            return true;

        Regex? safe = Conversions.Unboxed(hole.Expression).Type switch
        {
            { TypeKind: TypeKind.Enum } => ForEnums,
            { SpecialType: >= SpecialType.System_SByte and <= SpecialType.System_UInt64 } => ForIntegers,
            { SpecialType: SpecialType.System_IntPtr or SpecialType.System_UIntPtr } => ForIntegers,
            { SpecialType: >= SpecialType.System_Decimal and <= SpecialType.System_Double } => ForFractions,
            _ => null,
        };
        return ConstantOf(emitter, hole.FormatString) is string format && safe?.IsMatch(format) == true;
    }

    static object? ConstantOf(Emitter emitter, IOperation operand) =>
        operand is IFlowCaptureReferenceOperation capture
            ? emitter.Captures.Postponed(capture)?.ConstantValue.Value
            : operand.ConstantValue.Value;
}
