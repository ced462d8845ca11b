using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>
/// Accesses to the verified state, each a step. A struct takes a step for each field, in any order. A wide value whose
/// fields are unknown may tear in a race, so a racy load or store of one yields any value.
/// </summary>
static class SharedAccesses
{
    const int MostFields = 16;

    public static Value ReadShared(this Walk walk, Use use)
    {
        Value Now() => use.Location.Within(walk.World.Content(use.Location.Root, walk.Path.Shared));
        if (Now() is Pointer || (!walk.World.CanChange(use.Location) && !Ownership.HasOwners(walk.World, use.Location)))
        {
            HeapRule.Check(walk, use);
            LockOrderRule.NoteName(walk, use, Now());
            return Now();
        }
        if (Ownership.IsGuarded(walk.World, use.Location))
        {
            walk.Step(use);
            return Now();
        }
        Value result = Now();
        Term owned = Formula.True;
        foreach (Func<int, Term> isTurnOf in walk.Turns(use))
        {
            int load = walk.Step(use);
            owned = Formula.And(owned, IsAlone(load));
            Value seen = StaleLoadRule.Read(walk, use, load);
            int part = 0;
            result =
                use.Type is StructType
                    ? result.Zip(seen, (rest, value) => Value.Choose(isTurnOf(part++), value, rest))
                    : seen;
        }
        return walk.Torn(result, use.Type, owned);
    }

    public static void WriteShared(this Walk walk, Use use, Value value)
    {
        walk.PrepareWrite(use);
        if (!walk.IsReal(use.Origin))
        {
            MoverRule.Look(walk, use.Origin, use.Location);
            HeapRule.Check(walk, use);
            Ownership.Check(walk, use, walk.Path.Shared);
            StepRule.NoteGhostWrite(walk, use.Origin);
            walk.Commit(use, value);
            return;
        }
        bool owned = Ownership.IsGuarded(walk.World, use.Location);
        foreach (
            Func<int, Term> isTurnOf in MoverRule.Joins(walk, use.Location)
            || (owned && !Ownership.IsSpokenOf(walk.World, use.Location))
                ? [_ => Formula.True]
                : walk.Turns(use)
        )
        {
            int store = walk.Step(use, value);
            Value stored = owned ? value : walk.Torn(value, use.Type, IsAlone(store));
            int part = 0;
            Value old = use.Location.Within(walk.World.Content(use.Location.Root, walk.Path.Shared));
            walk.Commit(use, stored.Zip(old, (mine, theirs) => Value.Choose(isTurnOf(part++), mine, theirs)));
        }
    }

    public static Value UpdateShared(this Walk walk, Use use, Func<Value, Value> change)
    {
        walk.PrepareWrite(use);
        int update = walk.Step(use);
        Value old = use.Location.Within(walk.World.Content(use.Location.Root, walk.Path.Shared));
        if (use.Strength != Strength.Volatile && walk.Plan.Type.Model.IsWeak)
            old = StaleLoadRule.Name(walk, use, old.AsTerm(), update);
        walk.Commit(use, change(old));
        return old;
    }

    public static void PrepareWrite(this Walk walk, Use use)
    {
        walk.LearnOfLoops(Fact.LoopSharesState);
        if (use.Location.Root is ArrayRoot or HeapRoot)
            walk.Plan.Knowledge.Learn(Fact.ArrayChanges, use.Location.Root.Key, use.Location.NodeField);
        else if (walk.World.Layout[use.Location.Root].At(use.Location.Path).Leaves().Any(leaf => leaf is Pointer))
            throw RefusedException.Unsupported(
                $"'{use.Origin.Text}' holds an array of the verified state, which cannot be replaced after construction"
            );
        else if (use.Location.Root is FieldRoot { Field.IsReadOnly: true })
            throw RefusedException.Unsupported(
                $"'{use.Origin.Text}' is readonly, and the proof takes it as fixed once the constructor ends"
            );
    }

    static void Commit(this Walk walk, Use use, Value value)
    {
        HeapRule.GuessFrozen(walk, use.Location);
        TokenRule.Store(walk, use, value);
        walk.Path = walk.Path with { Shared = walk.World.Write(walk.Path.Shared, use.Location, value) };
        if (!walk.IsReal(use.Origin))
            return;
        HeapRule.Publish(walk, value, use.Type, use.Origin);
    }

    public static int Step(this Walk walk, Use use, Value? stored = null)
    {
        int id = walk.Record(id => walk.Describe(id, use, Ownership.SharingOf(walk.World, use.Location), stored));
        if (MoverRule.Joins(walk, use.Location))
            MoverRule.Join(walk, use);
        else
            StepRule.Begin(walk, id, use.Origin);
        if (
            use.Strength == Strength.Volatile
            && (use.Kind == AccessKind.Update || use.Type is StructType { IsLayer: true })
        )
            walk.Atomic?.MayCommit(id);
        HeapRule.Check(walk, use);
        BoundRule.Count(walk);
        HeapRule.GuessUnshared(walk, use, id);
        Ownership.Check(walk, use, walk.Path.Shared);
        Ownership.GuessOwned(walk, use, id);
        return id;
    }

    /// <summary>For each step of the access, whether it is the one for a given field.</summary>
    static List<Func<int, Term>> Turns(this Walk walk, Use use)
    {
        int count = Value.Default(use.Type).Leaves().Count();
        if (count <= 1)
            return [_ => Formula.True];
        if (count > MostFields)
            throw RefusedException.Unsupported(
                $"'{use.Origin.Text}' is a struct of {count} fields, and at most {MostFields} can be copied field by field"
            );
        Term[] turn =
        [
            .. Enumerable.Range(0, count).Select(_ => walk.Plan.Fresh("turn", Sort.Within(new(0, count - 1)))),
        ];
        walk.Assume(Formula.And(turn.SelectMany((a, i) => turn.Take(i).Select(b => Formula.Not(Formula.Equal(a, b))))));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select<int, Func<int, Term>>(step => part => Formula.Equal(turn[part], Arithmetic.Number(step))),
        ];
    }

    static Term IsAlone(int access) =>
        Formula.Or(
            new[] { Literals.Owned(access), Literals.Unshared(access), Literals.Exempt(access) }.Select(Literals.AsTerm)
        );

    static Value Torn(this Walk walk, Value value, DataType type, Term owned) =>
        (type, value) switch
        {
            (OpaqueType { IsWide: true }, _) => Value.Choose(owned, value, walk.Plan.Fresh("torn", type)),
            (StructType structure, Composite whole) => new Composite([
                .. structure.Fields.Select(field => walk.Torn(whole.Fields[field.Position], field.Type, owned)),
            ]),
            _ => value,
        };
}
