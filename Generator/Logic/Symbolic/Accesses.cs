using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Sends each load, store and update to the memory that its location lies in: private, shared or foreign.</summary>
static class Accesses
{
    public static Value? Load(this Walk walk, Load load) =>
        walk.AtEach(load.Place, load.Origin, load.Strength, AccessKind.Read, use =>
        {
            Location location = use.Location;
            bool real = walk.IsReal(use.Origin);
            if (real && GhostRule.IsGhost(location))
                throw RefusedException.Invalid($"real code may not read the ghost state '{use.Origin.Text}'");
            if (use.Type is StructType { IsLayer: true })
                throw RefusedException.Unsupported(
                    $"'{use.Origin.Text}' is a lower layer, which only its own field can name"
                );
            if (walk.IsForeign(use))
                return walk.TouchForeign(use);
            if (walk.IsShared(location.Root))
                MoverRule.Look(walk, use.Origin, location);
            PathState source = walk.ModeOf(use.Origin).HasFlag(Mode.Old) ? walk.Frame.Entry : walk.Path;
            if (!walk.World.Layout.ContainsKey(location.Root) && walk.Runs(use.Origin))
                HeapRule.Check(walk, use);
            if (!walk.World.Layout.ContainsKey(location.Root))
                return walk.ReadPrivate(source.Private.ContainsKey(location.Root) ? source : walk.Path, use);
            walk.LearnOfLoops(Fact.LoopSharesState);
            return real ? walk.ReadShared(use) : location.Within(walk.World.Content(location.Root, source.Shared));
        });

    public static void Store(this Walk walk, Store store) =>
        walk.AtEach(store.Place, store.Origin, store.Strength, AccessKind.Write, use =>
        {
            walk.Write(use, walk.ValueOf(store.Value));
            return null;
        });

    public static Value? Update(this Walk walk, Update update) =>
        walk.AtEach(update.Place, update.Origin, update.Strength, AccessKind.Update, use =>
        {
            if (!walk.IsReal(use.Origin))
                throw RefusedException.Invalid("ghost code and specifications may not use atomic updates");
            GhostRule.CheckWrite(walk, use);
            Value operand = walk.ValueOf(update.Value);
            Value Change(Value old)
            {
                Value next = update.Operator is { } op
                    ? new Scalar(walk.Apply(op, old, operand, use.Type, false, use.Origin))
                    : operand;
                return update.Comparand is null
                    ? next
                    : Value.Choose(Formula.Equal(old.AsTerm(), walk.TermOf(update.Comparand)), next, old);
            }
            if (walk.IsForeign(use))
            {
                TrackedReferences.Untrack(operand);
                CallerVariables.MayHaveChanged(walk, use, walk.Plan.Fresh("any", use.Type));
                return walk.TouchForeign(use);
            }
            if (walk.World.Layout.ContainsKey(use.Location.Root))
                return walk.UpdateShared(use, old => TrackedReferences.Untrack(Change(old)));
            // On private memory it still has its ordering.
            walk.Record(id =>
                walk.Describe(
                    id,
                    use with
                    {
                        Location = new(new ForeignRoot("", walk.Plan.This)),
                    },
                    Sharing.Foreign
                ) with
                {
                    Cell = "",
                }
            );
            Value before = walk.ReadPrivate(walk.Path, use);
            walk.WritePrivate(use, Change(before));
            return before;
        });

    /// <summary>Only for an array that no other thread can see yet.</summary>
    public static void Fill(this Walk walk, FillArray fill)
    {
        if (
            walk.ValueOf(fill.Array)
            is not Pointer { Options: [{ Target: { Root: ArrayRoot { Owner: null } root } location }] }
        )
            throw RefusedException.Unsupported(
                $"'{fill.Origin.Text}' can be checked only on an array that is not shared yet"
            );
        GhostRule.CheckWrite(walk, new(location, fill.Value.Type, AccessKind.Write, Strength.Plain, fill.Origin));
        if (walk.Constructs)
            HeapRule.Publish(walk, walk.ValueOf(fill.Value), fill.Value.Type, fill.Origin);
        walk.Set(
            root,
            walk.Path.Private[root]
                .Zip(TrackedReferences.Untrack(walk.ValueOf(fill.Value)), (array, value) =>
                    new Scalar(Formula.Fill(array.AsTerm().Sort.Element(), value.AsTerm()))
                )
        );
    }

    public static void Write(this Walk walk, Use use, Value value)
    {
        GhostRule.CheckWrite(walk, use);
        if (
            use.Type is StructType { IsLayer: true }
            && (
                value is not Composite
                || walk.IsShared(use.Location.Root)
                || walk.IsForeign(use)
                || use.Location.Root is LocalRoot
                || !walk.Constructs
                || walk.Plan.Type.Constructors.IsEmpty
            )
        )
            throw RefusedException.Unsupported(
                $"'{use.Origin.Text}' holds a lower layer, which only the constructor of a verified class can set, to a new one"
            );
        LayerRule.Overwrite(walk, use);
        if (walk.IsForeign(use))
        {
            CallerVariables.MayHaveChanged(walk, use, TrackedReferences.Untrack(value));
            walk.TouchForeign(use);
        }
        else if (walk.World.Layout.ContainsKey(use.Location.Root))
            walk.WriteShared(use, TrackedReferences.Untrack(value));
        else
            walk.WritePrivate(use, value);
    }

    public static Access Describe(this Walk walk, int id, Use use, Sharing sharing, Value? stored = null)
    {
        (Root root, Term? index, FieldPath? path) = use.Location;
        (string field, Term instance) = root switch
        {
            FieldRoot own => (own.Field.Name, walk.Plan.This),
            ArrayRoot { Owner: { } owner } array => (owner.Name + "[]", array.Identity),
            HeapRoot cells => (cells.Name + "*", Arithmetic.Zero),
            ForeignRoot foreign => (foreign.Field, foreign.Instance),
            _ => ("", Arithmetic.Zero),
        };
        // A field of the checked struct has its own name wherever the struct lies.
        string named = field;
        for (FieldPath? part = path; part is not null; part = part.Outer)
            named = part.Field.Owner == walk.Plan.Type.FullName ? part.Field.Name : named;
        bool isStatic =
            ((root as FieldRoot)?.Field ?? (root as ArrayRoot)?.Owner) is { IsStatic: true }
            && index is null or { IsConstant: true };
        Term? slot = index is not null && walk.NamesOfMe.Contains(index) ? walk.World.Thread : index;
        string cell =
            field == "" || use.Type is StructType or OpaqueType { IsWide: true }
                ? ""
                : FormattableString.Invariant(
                    $"{field} {walk.Plan.NumberOf(instance)} {(slot is null ? -1 : walk.Plan.NumberOf(slot))} {path}"
                );
        IEnumerable<int> depends = walk
            .Dependencies.OfIndex(root is HeapRoot ? null : index)
            .Union(stored is Scalar scalar ? walk.Dependencies.OfValue(scalar.Term) : []);
        return new(
            id,
            use.Kind,
            use.Strength,
            sharing,
            named,
            cell,
            isStatic || (walk.IsFixed(instance) && walk.IsFixed(slot) && !walk.Plan.MixesInstances),
            use.Origin.Text,
            use.Origin.Span,
            [.. depends],
            root is HeapRoot ? walk.Dependencies.OfAddress(index!) : [],
            root is HeapRoot { Heap.IsNative: false } ? walk.Plan.NumberOf(index!) : null,
            use.Type is ObjectType { Heap: not null } && stored is Scalar node ? walk.Plan.NumberOf(node.Term) : null
        );
    }

    static Value? AtEach(
        this Walk walk,
        Place place,
        Origin origin,
        Strength strength,
        AccessKind kind,
        Func<Use, Value?> access
    ) => walk.Cases(walk.Resolve(place, origin).Options, location =>
        {
            var use = new Use(location, place.Type, kind, strength, origin);
            if (location.Root is SelfRoot)
                throw RefusedException.Unsupported("a verified struct may not be copied or overwritten");
            // A fence requirement speaks of the caller's variables too.
            if (location.Root is ArgumentRoot { IsOut: false } && walk.IsReal(origin) && !walk.IsForeign(use))
                walk.Record(id => walk.Describe(id, use, Sharing.Foreign));
            return access(use);
        });

    static bool IsForeign(this Walk walk, Use use) =>
        use.Location.Root is ForeignRoot || CallerVariables.IsShared(walk, use);

    static Value TouchForeign(this Walk walk, Use use)
    {
        if (!walk.IsReal(use.Origin))
            throw RefusedException.Unsupported(
                $"ghost code and specifications cannot use '{use.Origin.Text}', which lies outside the verified state"
            );
        if (use.Kind != AccessKind.Write)
            TrackedReferences.RefuseNodes(walk, use.Type, use.Origin.Text);
        TrackedReferences.RefuseGuardedFields(walk, use);
        RegionRule.ShowRegion(walk);
        if (use.Location.Root is not ForeignRoot { IsImmutable: true } || use.Kind == AccessKind.Update)
        {
            walk.Record(id => walk.Describe(id, use, Sharing.Foreign));
            BoundRule.Count(walk);
        }
        if (use.Location.Root is ArgumentRoot)
            walk.WritePrivate(use, walk.Plan.Fresh("any", use.Type));
        Value value = walk.Plan.Fresh("any", use.Type);
        if (
            use.Location is { Root: ForeignRoot { IsImmutable: true } constant, Path: null }
            && constant.Instance == walk.Plan.This
            && walk.Plan.Type.IsVerified
            && !walk.Constructs
        )
            value = Value.Build(use.Type, $"static {constant.Field} {constant.Instantiation}", Term.Variable);
        if (
            use.Type is ArrayType
            && use.Location.Root is ForeignRoot { Field: var field }
            && !field.EndsWith("[]", StringComparison.Ordinal)
        )
            walk.Sources[value.AsTerm()] = field;
        return value;
    }

    static Value ReadPrivate(this Walk walk, PathState path, Use use) =>
        use.Location.Within(walk.Content(path, use.Location.Root, TypeOfRoot(use)));

    static void WritePrivate(this Walk walk, Use use, Value value)
    {
        Location location = use.Location;
        HeapRule.Check(walk, use);
        TokenRule.Store(walk, use, value);
        if (location.Index is not null || location.Root is ArgumentRoot)
            value = TrackedReferences.Untrack(value);
        walk.Set(
            location.Root,
            location is { Index: null, Path: null }
                ? value
                : location.Replace(walk.Content(walk.Path, location.Root, TypeOfRoot(use)), value)
        );
        if (location.Root is ArgumentRoot)
            CallerVariables.MayHaveChanged(walk, use, value);
        else if (location.Root is LocalRoot local)
            RegionRule.NoteAssignment(walk, local.Local, use.Origin);
        else if (walk.IsReal(use.Origin) && walk.Constructs)
            HeapRule.Publish(walk, value, use.Type, use.Origin);
    }

    static DataType TypeOfRoot(Use use) => use.Location.Root is LocalRoot root ? root.Local.Type : use.Type;
}

/// <summary>One access to one location.</summary>
sealed record Use(Location Location, DataType Type, AccessKind Kind, Strength Strength, Origin Origin);
