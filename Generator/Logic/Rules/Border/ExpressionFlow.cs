using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;

namespace RgCheck.Logic.Rules;

/// <summary>What the value of each expression may lead to. Arithmetic passes on all that its operands lead to.</summary>
sealed class ExpressionFlow(PlaceHolders places, Holdings holdings)
{
    /// <summary>The bits that a mask or a remainder this small leaves of an address are a tag.</summary>
    const int LargestTag = 255;

    /// <summary>The temporaries that hold a whole pointer as an integer.</summary>
    readonly HashSet<Operand> wholePointers = [];

    public void Follow(Assign assign)
    {
        Holder target = Holder.Of(assign.Target);
        SourceSpan span = assign.Origin.Span;
        void CopyFrom(Holder source) => holdings.Copy(source, target, assign.Target.Type, span);

        switch (assign.Value)
        {
            case Copy copy:
                CopyFrom(Holder.Of(copy.Value));
                break;
            case Choice choice:
                CopyFrom(Holder.Of(choice.Then));
                CopyFrom(Holder.Of(choice.Otherwise));
                break;
            case Member member:
                CopyFrom(Holder.Of(member.Struct).Part(member.Field.Position));
                break;
            case MakeStruct make:
                for (int i = 0; i < make.Fields.Length; i++)
                    holdings.Copy(Holder.Of(make.Fields[i]), target.Part(i), make.Fields[i].Type, span);
                break;
            case Arbitrary or NewObject { IsDistinct: false }:
                CopyFrom(Holder.Outside);
                break;
            default:
                NoteWholePointer(assign);
                holdings.Add(target, ReferentsOf(assign), assign.Target.Type, span);
                break;
        }
    }

    IEnumerable<Referent> ReferentsOf(Assign assign)
    {
        Local target = assign.Target;
        return assign.Value switch
        {
            NewObject => [new ObjectReferent(target)],
            NewArray => [new ArrayReferent(target, ((ArrayType)target.Type).Element)],
            NewStackArray => [new ArrayReferent(target, target.Type.PointsInto!.Cell)],
            NewBlock => [new AddressReferent(target.Type.PointsInto!)],
            AddressOf address => [.. Variables(address.Place), .. places.Parameters(address.Place)],
            PointerTo pointer =>
            [
                .. PointerTo(pointer, target.Type.PointsInto!.Cell),
                .. places.Parameters(pointer.Variable),
            ],
            Offset offset => [.. In(offset.Start), .. In(offset.Count)],
            AddressCast cast => In(cast.Value),
            Conversion conversion => In(conversion.Value),
            Binary binary => Combine(binary),
            Length or IsNull or IsHeld or LockCapacity or ManagedThreadId => [],
            // These throw if they run, or give an empty ghost collection.
            CollectionUse or CurrentThread or MethodResult or Quantified or IsAllocated => [],
            IsAt or LocalOf or TokenQuery or SleepsOn => [],
            _ => throw RefusedException.Unsupported($"RgCheck cannot tell what '{assign.Origin.Text}' may refer to"),
        };
    }

    Referent[] In(Operand operand) => holdings.In(Holder.Of(operand));

    IEnumerable<Referent> Variables(Place place) =>
        places.Of(place).Select(holder => new VariableReferent(holder, place.Type));

    IEnumerable<Referent> PointerTo(PointerTo pointer, DataType pointedAt)
    {
        foreach (Holder variable in places.Behind(pointer.Variable))
        {
            yield return new VariableReferent(variable, pointedAt);
            if (variable.Root.Name is Heap { IsNative: true } heap)
                yield return new AddressReferent(heap);
        }
    }

    IEnumerable<Referent> Combine(Binary binary)
    {
        if (binary is { Operator: Operator.And or Operator.Remainder, Right: Constant mask } && IsTag(mask))
            return [];

        Referent[] both = [.. In(binary.Left), .. In(binary.Right)];
        bool isDistance =
            binary.Operator == Operator.Subtract
            && wholePointers.Contains(binary.Left)
            && wholePointers.Contains(binary.Right);
        return isDistance ? both.Select(AsDistance) : both;
    }

    static bool IsTag(Constant mask) => mask.Value >= 0 && mask.Value <= LargestTag;

    static Referent AsDistance(Referent referent) =>
        referent is AddressReferent address ? new DistanceReferent(address.Heap) : referent;

    void NoteWholePointer(Assign assign)
    {
        bool isWhole = assign.Value switch
        {
            AddressCast cast => cast.Value is Local { Type: PointerType },
            Conversion conversion => wholePointers.Contains(conversion.Value),
            _ => false,
        };
        if (isWhole)
            wholePointers.Add(assign.Target);
    }
}
