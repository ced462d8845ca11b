using RgCheck.Logic.Program;

namespace RgCheck.Logic.Rules;

/// <summary>Finds the holders that a place may name. Whatever is not shown to be the verified type's own lies outside.</summary>
sealed class PlaceHolders(CheckedType type, Holdings holdings)
{
    public IEnumerable<Holder> Of(Place place) =>
        place switch
        {
            LocalPlace local => [Holder.Of(local.Local)],
            StaticPlace member when IsOwn(member.Field) => [Holder.Of(member.Field)],
            ObjectPlace member when IsOwn(member.Field) => [Holder.Of(member.Field)],
            ObjectPlace { Field: { Heap: { } heap } field } when heap.Owner == type.FullName =>
            [
                Holder.CellsOf(heap).Part(field.Position),
            ],
            MemberPlace member when IsOwn(member.Field) => [Holder.Of(member.Field)],
            MemberPlace member => Of(member.Struct).Select(whole => whole.Part(member.Field.Position)),
            ElementPlace element => Behind(element.Array),
            IndirectPlace indirect => Behind(indirect.Reference),
            PointerPlace pointed => Behind(pointed),
            _ => [Holder.Outside],
        };

    /// <summary>The variables that a <c>ref</c> may refer to, or the elements of an array.</summary>
    public IEnumerable<Holder> Behind(Operand reference) =>
        holdings
            .In(Holder.Of(reference))
            .Where(referent => referent is not ParameterReferent)
            .Select(referent => VariableOf(referent) ?? Holder.Outside);

    /// <summary>The <c>ref</c> parameters whose variables the place may lie in.</summary>
    public IEnumerable<ParameterReferent> Parameters(Place place) =>
        place switch
        {
            MemberPlace member => Parameters(member.Struct),
            IndirectPlace indirect => Parameters(indirect.Reference),
            PointerPlace pointed => Parameters(pointed.Address),
            _ => [],
        };

    public IEnumerable<ParameterReferent> Parameters(Operand reference) =>
        holdings.In(Holder.Of(reference)).OfType<ParameterReferent>();

    // An address that is followed is proved to be one of the type's own cells, wherever it came from.
    IEnumerable<Holder> Behind(PointerPlace place)
    {
        IEnumerable<Holder> variables = holdings.In(Holder.Of(place.Address)).Select(VariableOf).OfType<Holder>();
        return place.Address.Type.PointsInto is { } heap ? variables.Append(Holder.CellsOf(heap)) : variables;
    }

    static Holder? VariableOf(Referent referent) =>
        referent switch
        {
            VariableReferent variable => variable.Holder,
            ArrayReferent array => array.Elements,
            _ => null,
        };

    bool IsOwn(Field field) => field.Owner == type.FullName;
}
