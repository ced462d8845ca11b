using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Symbolic;

/// <summary>
/// A pointer to a cell of native memory is its address. A pointer to a local, to a <c>stackalloc</c>, to something
/// pinned, or to a field of a cell, is followed like a <c>ref</c>, and may not outlive what it points to.
/// </summary>
static class Pointers
{
    public static Pointer Follow(this Walk walk, PointerPlace place, Origin origin)
    {
        Value address = walk.ValueOf(place.Address);
        walk.Demand(origin, Not(IsNull(address)), $"'{origin.Text}' may go through a null pointer");
        foreach ((Term when, Location target) in address.AsPointer().Options.Where(option => !IsAddress(option.Target)))
        {
            if (target is { Root: ArrayRoot or ForeignRoot, Index: { } index, Path: null })
                walk.Demand(
                    origin,
                    Implies(
                        when,
                        And(AtMost(Arithmetic.Zero, index), Less(index, Evaluator.LengthOf(Pointer.To(target))))
                    ),
                    $"'{origin.Text}' may be out of bounds"
                );
            if (
                target.Pin is { } pin
                && !walk
                    .Frame.Stack()
                    .Select(frame => frame.CallSite)
                    .Append(origin.Span)
                    .Any(span => span is not null && pin.Contains(span))
            )
                walk.Demand(
                    origin,
                    Not(when),
                    $"'{origin.Text}' is used after the fixed statement on line {pin.Line} has ended"
                );
        }
        Pointer targets = address.AsPointer();
        if (
            targets
                .Options.Where(option => !IsAddress(option.Target) || option.Target.Identity != Arithmetic.Zero)
                .ToList()
            is [_, ..] present
        )
            targets = Pointer.Among(present);
        return targets.Move(target =>
            !IsAddress(target) ? target
            : walk.Plan.Type.IsVerified && place.Address.Type.PointsInto is { } heap
                ? new(walk.Use(new HeapRoot(heap)), target.Identity)
            : new(new ForeignRoot("", target.Identity))
        );
    }

    public static Term IsNull(Value pointer) =>
        Or(
            pointer
                .AsPointer()
                .Options.Where(option => IsAddress(option.Target))
                .Select(option => And(option.When, Equal(option.Target.Identity, Arithmetic.Zero)))
        );

    public static Value PointTo(this Walk walk, PointerTo source, Origin origin)
    {
        if (source is { Pin: { } pin, StartsPin: true })
            walk.Unpin(pin);
        Value variable = walk.ValueOf(source.Variable);
        if (source.Variable.Type is ArrayType)
        {
            Term none = Or(
                Equal(variable.AsTerm(), Arithmetic.Zero),
                Equal(Evaluator.LengthOf(variable), Arithmetic.Zero)
            );
            Pointer first = variable.AsPointer().Move(array => new(array.Root, Arithmetic.Zero) { Pin = source.Pin });
            return none.IsFalse ? first : Value.Choose(none, new Scalar(Arithmetic.Zero), first);
        }
        foreach (
            LocalRoot root in variable.AsPointer().Options.Select(option => option.Target.Root).OfType<LocalRoot>()
        )
            walk.Plan.Knowledge.Learn(Fact.AddressIsTaken, root.Local.Owner, root.Local);

        return Each(variable, target => target switch
            {
                { Root: HeapRoot { Heap.IsNative: true }, Index: { } address, Path: null } => new Scalar(address),
                { Root: SelfRoot } => throw RefusedException.Unsupported(
                    $"'{origin.Text}' would let code write the verified struct as a whole"
                ),
                _ => Pointer.To(target with { Pin = source.Pin ?? target.Pin }),
            });
    }

    public static Value Move(this Walk walk, Offset offset, Origin origin)
    {
        Term count = walk.TermOf(offset.Count);
        Value start = walk.ValueOf(offset.Start);
        foreach (
            (Term when, _) in start
                .AsPointer()
                .Options.Where(option =>
                    !IsAddress(option.Target)
                    && option.Target is not { Root: not HeapRoot, Index: not null, Path: null }
                )
        )
            walk.Demand(
                origin,
                Implies(when, Equal(count, Arithmetic.Zero)),
                $"'{origin.Text}' may be out of bounds: it starts from a single variable"
            );
        return Each(start, target =>
            IsAddress(target)
                ? new Scalar(
                    Arithmetic.Wrap(
                        Arithmetic.Add(
                            target.Identity,
                            Arithmetic.Multiply(count, Stride(offset.Start.Type.PointsInto))
                        ),
                        DataType.Word.Range
                    )
                )
                : Pointer.To(
                    target is { Root: not HeapRoot, Index: { } index, Path: null }
                        ? target with
                        {
                            Index = Arithmetic.Add(index, count),
                        }
                        : target
                )
        );
    }

    /// <summary>A pointer can read a local that is not assigned, so such a local holds any value from the start.</summary>
    public static void DeclareLocals(Walk walk, Procedure procedure)
    {
        foreach (Local local in walk.Plan.Knowledge.About<Local>(Fact.AddressIsTaken, procedure))
        {
            if (walk.Depth == 0 && !procedure.Body.Parameters.Contains(local))
                walk.Path = walk.Path.Set(new LocalRoot(local), walk.Plan.Fresh("unassigned", local.Type));
        }
    }

    public static Term Stride(Heap? heap) =>
        Arithmetic.Number(
            heap?.Size
                ?? throw RefusedException.Unsupported($"RgCheck cannot tell the size of '{heap?.Name ?? "void"}'")
        );

    /// <summary>Reports a pointer into a call that has ended.</summary>
    public static void CheckLifetime(this Walk walk, Procedure ended, Exit exit)
    {
        if (
            exit
                .Path.Private.Values.Append(exit.Result)
                .OfType<Value>()
                .SelectMany(value => value.Leaves())
                .OfType<Pointer>()
                .SelectMany(pointer => pointer.Options)
                .Any(option =>
                    (
                        (option.Target.Root as LocalRoot)?.Local is { Kind: LocalKind.Variable } local
                            ? local.Owner
                            : (option.Target.Root as ArrayRoot)?.Stack
                    ) == ended
                )
        )
        {
            walk.Report(Rule.Safety, $"a pointer to the stack of '{ended.Name}' outlives the call", exit.Origin.Span);
        }
    }

    static bool IsAddress(Location target) => target is { Root: ForeignRoot { Field: "[]" }, Index: null, Path: null };

    static Value Each(Value pointer, Func<Location, Value> change) =>
        pointer
            .AsPointer()
            .Options.Select(option => (option.When, Value: change(option.Target)))
            .Aggregate((rest, option) => (True, Value.Choose(option.When, option.Value, rest.Value)))
            .Value;

    // A pointer from an earlier run of the statement is not pinned by this one.
    static void Unpin(this Walk walk, SourceSpan pin)
    {
        foreach (
            KeyValuePair<Root, Value> cell in walk.Path.Private.Where(cell =>
                cell.Value.Leaves()
                    .OfType<Pointer>()
                    .Any(pointer => pointer.Options.Any(option => option.Target.Pin == pin))
            )
        )
            walk.Path = walk.Path.Set(cell.Key, new Untracked());
    }
}
