using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// A place is checked for null and bounds when it is used. But where the compiler takes an address first, the runtime checks
/// there. In <c>items[i].X = F()</c> it throws before <c>F</c> runs, and so before <c>F</c> could leave in some other way.
/// </summary>
static class EarlyChecks
{
    /// <summary>Checks what the compiled code does before it computes the value to assign.</summary>
    public static void CheckEarly(this Emitter emitter, Target target)
    {
        switch (target)
        {
            case PlaceTarget variable when Position.HowWritten(target.Source) == Writing.Compound:
                emitter.CheckAddress(target.Source, variable.Place);
                break;
            case PlaceTarget { Place: MemberPlace member }:
                emitter.CheckAddress(target.Source, member.Struct);
                break;

            // A deconstruction takes the address of an array's element, and a simple assignment does not.
            case PlaceTarget { Place: ElementPlace element } when Position.HowWritten(target.Source) == Writing.InTuple:
                emitter.CheckAddress(target.Source, element);
                break;
        }
    }

    public static void CheckAddress(this Emitter emitter, IOperation source, Place place)
    {
        if (emitter.At(source).Mode == Mode.Real && MayFail(emitter, place))
            emitter.Compute(source, new ByRefType(place.Type), new AddressOf(place));
    }

    static bool MayFail(Emitter emitter, Place place) =>
        place switch
        {
            ObjectPlace field => field.Instance != emitter.Scope.This,
            MemberPlace member => member.Struct is PointerPlace || MayFail(emitter, member.Struct),
            _ => place is ElementPlace,
        };
}
