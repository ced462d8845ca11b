using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers a capture, as its use demands.</summary>
static class Capturing
{
    public static void Capture(this Emitter emitter, IFlowCaptureOperation capture)
    {
        Captures captures = emitter.Captures;
        if (ForEach.Begin(emitter, capture))
            return;
        CaptureUse use = captures.UseOf(capture.Id);
        if (use == CaptureUse.Value)
        {
            if (
                capture.Value.Type?.TypeKind == TypeKind.Enum
                && Position.UserOf(capture.Value) is MemberAccessExpressionSyntax
            )
                Copies.RefuseIfPutOff(capture.Value);
            emitter.Keep(capture, captures.Values, emitter.Value(capture.Value));
            return;
        }
        Target target = emitter.TargetIn(capture, use);
        captures.Targets[capture.Id] = target;
        if (use == CaptureUse.Compound)
            emitter.Keep(capture, captures.Before, emitter.Read(target));
        else if (use == CaptureUse.Address && target is PlaceTarget variable)
            emitter.CheckAddress(variable.Source, variable.Place);
        else
            emitter.CheckEarly(target);
    }

    static Target TargetIn(this Emitter emitter, IFlowCaptureOperation capture, CaptureUse use)
    {
        if (emitter.Captures.Definitions[capture.Id].Count() > 1)
            return emitter.OneArm(capture);
        return use == CaptureUse.Address ? emitter.VariableIn(capture) : emitter.TargetOf(capture.Value);
    }

    /// <summary>A receiver is copied before the arguments are evaluated, if at all.</summary>
    static PlaceTarget VariableIn(this Emitter emitter, IFlowCaptureOperation capture)
    {
        PlaceTarget variable = emitter.PlaceOf(capture.Value);
        bool isCopied = variable.IsReadOnly && emitter.Captures.IsCopiedIfReadOnly(capture.Id);
        return isCopied ? Copies.Make(emitter, variable) : variable;
    }

    static void Keep(
        this Emitter emitter,
        IFlowCaptureOperation capture,
        Dictionary<CaptureId, Local> kept,
        Operand value
    )
    {
        if (!kept.TryGetValue(capture.Id, out Local? temporary))
            kept[capture.Id] = temporary = emitter.Temporary(capture, value.Type);
        emitter.Emit(new Assign(emitter.At(capture), temporary, new Copy(value)));
    }

    static bool HasConstantCondition(this Emitter emitter, IOperation arm) =>
        Position.UserOf(arm)?.Parent is ConditionalExpressionSyntax { Condition: var condition }
        && emitter.Sources.ModelOf(condition.SyntaxTree).GetConstantValue(condition).HasValue;

    /// <summary>The arms of a ref conditional leave their addresses in one temporary.</summary>
    static PlaceTarget OneArm(this Emitter emitter, IFlowCaptureOperation capture)
    {
        // The compiler drops the other arm before it asks whether the whole is readonly.
        if (emitter.Captures.IsCopiedIfReadOnly(capture.Id) && emitter.HasConstantCondition(capture.Value))
            throw NotModelledException.For(capture, "a call on a ref conditional whose condition is constant");

        PlaceTarget arm = emitter.PlaceOf(capture.Value);
        emitter.Captures.Targets.TryGetValue(capture.Id, out Target? earlier);
        var known = earlier as PlaceTarget;
        bool isReadOnly = arm.IsReadOnly || known is { IsReadOnly: true };
        Local address =
            (known?.Place as IndirectPlace)?.Reference as Local
            ?? emitter.Temporary(capture, new ByRefType(arm.Place.Type));
        emitter.Emit(new Assign(emitter.At(capture), address, new AddressOf(arm.Place)));
        return new(capture, new IndirectPlace(address, arm.Place.Type), isReadOnly);
    }
}
