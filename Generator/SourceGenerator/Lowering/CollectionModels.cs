using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The members of <c>Seq</c>, <c>Set</c>, <c>Map</c> and <c>Ptr</c>.</summary>
static class CollectionModels
{
    public static Dictionary<string, Model> All { get; } =
        (
            from type in new[] { "Seq", "Set", "Map" }
            from member in Enum.GetValues(typeof(CollectionMember)).Cast<CollectionMember>()
            where member != CollectionMember.Equals
            select (Name: $"RgCheck.{type}.{(member == CollectionMember.Item ? "this[]" : member)}", Member: member)
        ).ToDictionary(each => each.Name, each => (Model)(call => Use(call, each.Member)));

    public static bool IsEntry(IPropertyReferenceOperation property) =>
        property.Property is { IsIndexer: true, ContainingType: { Name: "Map" } type } && Annotations.IsOurs(type);

    public static bool IsTarget(IPropertyReferenceOperation property) =>
        property.Property is { Name: "Target", ContainingType: { Name: "Ptr" } type } && Annotations.IsOurs(type);

    /// <summary>Their only operators are <c>==</c>, <c>!=</c>, and the conversions of <c>Ptr</c>.</summary>
    public static Operand Apply(
        Emitter emitter,
        IOperation source,
        IMethodSymbol method,
        ImmutableArray<Operand> operands
    )
    {
        if (operands is not [var a, var b])
            return operands[0] is { Type: PointerType { Heap: not null } } same
                ? same
                : emitter.Compute(source, emitter.Scope.TypeOf(method.ReturnType), new AddressCast(operands[0]));
        Local equal = emitter.Compute(
            source,
            DataType.Bool,
            a.Type is PointerType
                ? new Binary(Operator.Equal, a, b)
                : new CollectionUse(CollectionMember.Equals, operands)
        );
        return method.Name == WellKnownMemberNames.EqualityOperatorName ? equal : emitter.Not(source, equal);
    }

    static Local Use(LibraryCall call, CollectionMember member) =>
        call.Result(
            member is CollectionMember.All or CollectionMember.Pairs
                ? new CollectionUse(member, [call.Receiver()], SpecModels.Body(call))
                : new CollectionUse(member, [call.Receiver(), .. call.Values])
        );
}
