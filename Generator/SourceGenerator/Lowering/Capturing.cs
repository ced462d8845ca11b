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
            emitter.Keep(capture, captures.Values, emitter.Value(capture.Value));
            return;
        }
        Target target = captures.Targets[capture.Id] =
            captures.Definitions[capture.Id].Count() > 1 ? emitter.OneArm(capture)
            : use == CaptureUse.Address ? emitter.PlaceOf(capture.Value)
            : emitter.TargetOf(capture.Value);
        if (use == CaptureUse.Compound)
            emitter.Keep(capture, captures.Before, emitter.Read(target));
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

    /// <summary>The arms of a ref conditional leave their addresses in one temporary.</summary>
    static PlaceTarget OneArm(this Emitter emitter, IFlowCaptureOperation capture)
    {
        PlaceTarget arm = emitter.PlaceOf(capture.Value);
        var known = emitter.Captures.Targets.TryGetValue(capture.Id, out Target? earlier)
            ? earlier as PlaceTarget
            : null;
        Local address =
            (known?.Place as IndirectPlace)?.Reference as Local
            ?? emitter.Temporary(capture, new ByRefType(arm.Place.Type));
        emitter.Emit(new Assign(emitter.At(capture), address, new AddressOf(arm.Place)));
        return new(
            capture,
            new IndirectPlace(address, arm.Place.Type),
            arm.IsReadOnly || known is { IsReadOnly: true }
        );
    }
}
