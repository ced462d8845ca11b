using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers expressions that name variables and properties, and their reads and writes.</summary>
static class Targets
{
    public static Target TargetOf(this Emitter emitter, IOperation operation) =>
        operation switch
        {
            IDeclarationExpressionOperation declaration => emitter.TargetOf(declaration.Expression),
            ITupleOperation tuple => new TupleTarget(tuple, [.. tuple.Elements.Select(emitter.ElementOfTuple)]),
            IFlowCaptureReferenceOperation capture
                when emitter.Captures.Targets.TryGetValue(capture.Id, out Target? target) => target,
            IPropertyReferenceOperation { Instance: { } map } entry when CollectionModels.IsEntry(entry) =>
                new EntryTarget(entry, emitter.TargetOf(map), emitter.Value(entry.Arguments[0].Value)),
            IPropertyReferenceOperation property when LockModels.IsOfContract(emitter, property.Instance) =>
                throw NotModelledException.For(property, "this use of a lock"),
            IPropertyReferenceOperation property
                when Library.Getter(emitter, property) is null && property.Property.RefKind == RefKind.None =>
                emitter.OfProperty(property),
            _ => emitter.NamedPlace(operation),
        };

    /// <summary>The variable that the expression names or, if it names none, a temporary with its value.</summary>
    public static PlaceTarget PlaceOf(this Emitter emitter, IOperation operation) =>
        Position.IsOnlyArm(operation) ? emitter.Spill(operation) : emitter.NamedPlace(operation);

    static PlaceTarget NamedPlace(this Emitter emitter, IOperation operation) =>
        operation switch
        {
            { ConstantValue.HasValue: true } when operation.Parent is not IAssignmentOperation => emitter.Spill(
                operation
            ),
            IDeclarationExpressionOperation declaration => emitter.PlaceOf(declaration.Expression),
            IDiscardOperation => new(
                operation,
                new LocalPlace(emitter.Temporary(operation, emitter.TypeOf(operation)))
            ),
            ILocalReferenceOperation { Local: var local } => emitter.OfVariable(operation, emitter.Variable(local)),
            IParameterReferenceOperation { Parameter: var parameter } when Types.Capturing(parameter) is { } hidden =>
                emitter.OfCaptured(operation, emitter.Scope.FieldOf(hidden)),
            IParameterReferenceOperation { Parameter: var parameter } => emitter.OfVariable(
                operation,
                emitter.Scope.Parameter(parameter.Name) ?? throw NotModelledException.For(operation, "this parameter")
            ),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.PatternInput }
                when emitter.PatternInput is { } input => new(operation, new LocalPlace(input)),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
                when emitter.Scope.This is { Type: ByRefType } self => new(
                operation,
                new IndirectPlace(self, emitter.TypeOf(operation)),
                emitter.Scope.Member is { IsReadOnly: true, MethodKind: not MethodKind.Constructor, IsInitOnly: false }
            ),
            _ when Unsafe.IsDereference(operation) => VolatileCandidates.Mark(emitter, emitter.Dereference(operation)),
            IPropertyReferenceOperation { Instance: { } pointer } target when CollectionModels.IsTarget(target) =>
                emitter.Dereference(target, emitter.Value(pointer)),
            IFieldReferenceOperation field => VolatileCandidates.Mark(emitter, emitter.OfField(field, field.Field)),
            IArrayElementReferenceOperation { Indices: [var index] } element
                when emitter.TypeOf(index) is IntegerType => VolatileCandidates.Mark(
                emitter,
                new(
                    element,
                    new ElementPlace(
                        emitter.Value(element.ArrayReference),
                        emitter.Value(index),
                        emitter.Scope.StoredTypeOf(element.Type!)
                    )
                )
            ),
            IArrayElementReferenceOperation
            {
                Indices: [IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd]
            } element => emitter.FromEnd(element, fromEnd.Operand),
            IArrayElementReferenceOperation => throw NotModelledException.For(
                operation,
                "a range, a System.Index, or an array of several dimensions"
            ),
            IFlowCaptureReferenceOperation capture
                when emitter.Captures.Targets.TryGetValue(capture.Id, out Target? target) => target
                is PlaceTarget { IsProperty: false } place
                ? place
                : emitter.Spill(operation),
            IFlowCaptureReferenceOperation capture
                when emitter.Captures.Values.TryGetValue(capture.Id, out Local? value) => new(
                operation,
                new LocalPlace(value)
            ),
            IInvocationOperation { TargetMethod.RefKind: not RefKind.None } call => Indirect(
                emitter,
                operation,
                emitter.Invoke(call)
            ),
            IPropertyReferenceOperation { Property.RefKind: not RefKind.None } property => Indirect(
                emitter,
                operation,
                emitter.CallAccessor(property, property.Property.GetMethod, emitter.Arguments(property))
            ),
            ISimpleAssignmentOperation { IsRef: true } assignment => Indirect(
                emitter,
                operation,
                emitter.Repoint(assignment)
            ),
            IConversionOperation { OperatorMethod: null, Conversion.IsIdentity: true, IsImplicit: true } same =>
                emitter.PlaceOf(same.Operand),
            _ => emitter.Spill(operation),
        };

    public static Operand Address(this Emitter emitter, IOperation operation) =>
        emitter.Address(emitter.PlaceOf(operation));

    public static Operand Address(this Emitter emitter, PlaceTarget target) =>
        target.Place.Type is StructType { IsLayer: true }
            ? throw NotModelledException.For(target.Source, "a ref to a lower layer")
            : emitter.Compute(target.Source, new ByRefType(target.Place.Type), new AddressOf(target.Place));

    /// <summary>A ref assignment.</summary>
    public static Operand Repoint(this Emitter emitter, ISimpleAssignmentOperation assignment)
    {
        IOperation named = assignment.Target is IFlowCaptureReferenceOperation capture
            ? emitter.Captures.Definitions[capture.Id].First().Value
            : assignment.Target;
        Local variable = named switch
        {
            ILocalReferenceOperation local => emitter.Variable(local.Local),
            IParameterReferenceOperation parameter => emitter.Scope.Parameter(parameter.Parameter.Name),
            _ => null,
        } ?? throw NotModelledException.For(assignment, "this ref assignment");
        Operand address = emitter.Address(assignment.Value);
        emitter.Emit(new Store(emitter.At(assignment.Target), new LocalPlace(variable), address, Strength.Plain));
        return address;
    }

    public static Operand Read(this Emitter emitter, Target target)
    {
        switch (target)
        {
            case PlaceTarget { Place: { Type: StructType { IsLayer: true } layer } place }:
                return emitter.Compute(target.Source, new ObjectType(layer.Name), new AddressOf(place));
            case PlaceTarget { Place: var place } variable:
                Local value = emitter.Temporary(target.Source, place.Type);
                emitter.Emit(new Load(emitter.At(target.Source), value, place, variable.Reads));
                return value;
            case EntryTarget entry:
                return emitter.Compute(
                    entry.Source,
                    emitter.TypeOf(entry.Source),
                    new CollectionUse(CollectionMember.Item, [emitter.Read(entry.Map), entry.Key])
                );
            case PropertyTarget { Property: var property } accessors:
                return emitter.CallAccessor(property, property.Property.GetMethod, accessors.Arguments)
                    ?? Emitter.Truth(false);
            default:
                throw NotModelledException.For(target.Source, "this use of a tuple");
        }
    }

    public static void Write(this Emitter emitter, Target target, Operand value)
    {
        switch (target)
        {
            case PlaceTarget { Source: IDiscardOperation }:
                break;
            case PlaceTarget variable when Conversions.SameShape(variable.Place.Type, value.Type):
                emitter.Emit(new Store(emitter.At(target.Source), variable.Place, value, variable.Writes));
                break;

            // Only a constructor assigns a property that has no setter. It writes the field, whatever the getter reads.
            case PropertyTarget { Property: { Property.SetMethod: null } property }
                when Types.BackingField(property.Property) is { } backing:
                emitter.Write(new PlaceTarget(property, emitter.Scope.OnThis(emitter.Scope.FieldOf(backing))), value);
                break;
            case PropertyTarget { Property: var property } accessors
                when Conversions.SameShape(emitter.TypeOf(property), value.Type):
                emitter.CallAccessor(property, property.Property.SetMethod, accessors.Arguments.Add(value));
                break;
            case EntryTarget entry:
                Operand map = emitter.Read(entry.Map);
                emitter.Write(
                    entry.Map,
                    emitter.Compute(
                        entry.Source,
                        map.Type,
                        new CollectionUse(CollectionMember.With, [map, entry.Key, value])
                    )
                );
                break;
            case TupleTarget tuple when value.Type is StructType { Name: "tuple" }:
                foreach (
                    (Target element, Operand part) in tuple
                        .Elements.Select((element, i) => (element, emitter.Member(tuple.Source, value, i)))
                        .ToList()
                )
                    emitter.Write(element, part);
                break;
            default:
                throw NotModelledException.For(target.Source, "this assignment");
        }
    }

    public static PlaceTarget Spill(this Emitter emitter, IOperation source, Operand value) =>
        new(source, new LocalPlace(emitter.Compute(source, value.Type, new Copy(value))));

    static Target ElementOfTuple(this Emitter emitter, IOperation element)
    {
        Target target = emitter.TargetOf(element);
        if (element is not IFlowCaptureReferenceOperation)
            emitter.CheckEarly(target);
        return target;
    }

    static PlaceTarget Spill(this Emitter emitter, IOperation operation) =>
        emitter.Spill(operation, emitter.Value(operation));

    static PlaceTarget Indirect(Emitter emitter, IOperation source, Operand? reference) =>
        reference?.Type is ByRefType byRef
            ? new(source, new IndirectPlace(reference, byRef.Target), byRef.IsReadOnly)
            : throw NotModelledException.For(source, "this ref");

    static PlaceTarget OfVariable(this Emitter emitter, IOperation source, Local variable)
    {
        var direct = new PlaceTarget(source, new LocalPlace(variable));
        return variable.Type is ByRefType
            ? VolatileCandidates.Mark(emitter, Indirect(emitter, source, emitter.Read(direct)))
            : direct;
    }

    static PlaceTarget OfCaptured(this Emitter emitter, IOperation source, Field field) =>
        new(
            source,
            emitter.Scope.OnThis(field),
            field.Type is StructType
                && emitter.Scope
                    is { This.Type: ByRefType, Member: { IsReadOnly: true, MethodKind: not MethodKind.Constructor } }
        );

    static PlaceTarget FromEnd(this Emitter emitter, IArrayElementReferenceOperation element, IOperation distance)
    {
        Operand array = emitter.Value(element.ArrayReference),
            back = emitter.Value(distance);
        Local index = emitter.Compute(
            element,
            DataType.Index,
            new Binary(Operator.Subtract, emitter.Compute(element, DataType.Index, new Length(array)), back)
        );
        return new(element, new ElementPlace(array, index, emitter.Scope.StoredTypeOf(element.Type!)));
    }

    static PlaceTarget OfField(this Emitter emitter, IMemberReferenceOperation reference, ISymbol member)
    {
        Field field = emitter.Scope.FieldOf(member);
        bool isReadOnly =
            (field.IsReadOnly || member is IFieldSymbol { IsReadOnly: true })
            && !Copies.IsBeingInitialized(emitter, member, reference.Instance);
        PlaceTarget? outer =
            reference.Instance is { } structure && member.ContainingType.IsValueType
                ? emitter.PlaceOf(structure)
                : null;
        Place place =
            outer is not null ? new MemberPlace(outer.Place, field)
            : reference.Instance is { } instance ? new ObjectPlace(emitter.Value(instance), field)
            : new StaticPlace(field);
        bool isVolatile =
            member is IFieldSymbol { IsVolatile: true }
            && !LosesVolatile(reference)
            && !Formatting.IsFormattedInPlace(emitter, reference);
        Strength strength = isVolatile ? Strength.Volatile : Strength.Plain;
        bool isInReadOnly = outer is not null && (outer.IsReadOnly || Copies.HasReadOnlyFields(reference.Instance!));
        return new(reference, place, isReadOnly || isInReadOnly, strength, strength);
    }

    /// <summary>
    /// The compiler reaches the field of a struct through a ref when it has to name it twice, or ahead of the value, as in
    /// <c>pair.Count++</c> or a deconstruction. Such an access is plain, also if the field is volatile.
    /// </summary>
    static bool LosesVolatile(IMemberReferenceOperation field) =>
        field.Instance
            is { Type.IsValueType: true }
                and not (IInstanceReferenceOperation or { Syntax: ThisExpressionSyntax })
        && Position.HowWritten(field) is Writing.Compound or Writing.InTuple;

    public static bool IsThis(Emitter emitter, IOperation? instance) =>
        instance is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
        || (
            instance is IFlowCaptureReferenceOperation capture
            && emitter.Captures.Definitions[capture.Id].All(each => IsThis(emitter, each.Value))
        );

    // An auto-property is its field, so that a diagnostic sits on the use.
    static Target OfProperty(this Emitter emitter, IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = reference.Property;
        IFieldSymbol? backing = Types.BackingField(property);
        if (backing is null && Annotations.IsGhostStorage(property))
            return emitter.OfField(reference, property);
        IMethodSymbol[] accessors = [.. new[] { property.GetMethod, property.SetMethod }.OfType<IMethodSymbol>()];
        bool initializer =
            reference.Syntax is EqualsValueClauseSyntax
            || (property.SetMethod is null && Position.HowWritten(reference) is Writing.Simple or Writing.InTuple);
        return
            backing is not null
            && (
                initializer
                || accessors.All(accessor =>
                    Procedures.IsAutomatic(accessor) && !Annotations.HasAny(accessor) && Calls.IsDirect(accessor)
                )
            )
            ? emitter.OfField(reference, backing)
            : new PropertyTarget(reference, emitter.Arguments(reference));
    }
}
