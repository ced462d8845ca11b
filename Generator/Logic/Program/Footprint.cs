namespace RgCheck.Logic.Program;

/// <summary>What a clause and its helpers read, as written. It does not depend on the arguments, so a method and its callers agree on it.</summary>
sealed class Footprint
{
    const int MostProcedures = 1000;

    readonly HashSet<(Procedure, bool)> seen = [];

    public Footprint(IEnumerable<Clause> clauses)
    {
        foreach (Clause clause in clauses)
            Add(clause.Procedure, false);
    }

    /// <summary>The fields of objects and the statics, each with whether it is read inside <c>Old</c>.</summary>
    public HashSet<(Field Field, bool IsOld)> Fields { get; } = [];

    /// <summary>Whether it asks about locks, regions, nodes or anything else that no field holds.</summary>
    public bool AsksMore { get; private set; }

    /// <summary>Whether callers of the type can tell what it means.</summary>
    public bool IsAbstract(string owner) =>
        !AsksMore
        && Fields.All(each => each.Field is { IsAbstract: true, IsStatic: false } && each.Field.Owner == owner);

    public bool ReadsNew(string name) => Fields.Any(each => !each.IsOld && each.Field.Name == name);

    void Add(Procedure procedure, bool isOld)
    {
        AsksMore |= seen.Count > MostProcedures;
        foreach (Block block in !AsksMore && seen.Add((procedure, isOld)) ? procedure.Body.Blocks : [])
            Add(block.Instructions, isOld);
    }

    void Add(ImmutableArray<Instruction> instructions, bool inOld)
    {
        foreach (Instruction instruction in instructions)
        {
            bool isOld = inOld || instruction.Origin.Mode.HasFlag(Mode.Old);
            Expression? value = (instruction as Assign)?.Value;
            for (
                Place? place = (instruction as Load)?.Place ?? (value as AddressOf)?.Place;
                place is not null;
                place = (place as MemberPlace)?.Struct
            )
            {
                // A ref that is taken inside Old may be read outside it.
                if (((place as ObjectPlace)?.Field ?? (place as StaticPlace)?.Field) is { } field)
                    Fields.Add((field, isOld && value is null));
                AsksMore |= place is ElementPlace or PointerPlace;
            }
            AsksMore |=
                value
                    is IsHeld
                        or IsAt
                        or LocalOf
                        or SleepsOn
                        or IsAllocated
                        or TokenQuery
                        or LockCapacity
                        or ManagedThreadId;
            if (
                ((instruction as Call)?.Callee ?? (value as Quantified)?.Body ?? (value as CollectionUse)?.Condition) is
                { } nested
            )
                Add(nested, isOld);
            Add((instruction as When)?.Body ?? [], inOld);
        }
    }
}
