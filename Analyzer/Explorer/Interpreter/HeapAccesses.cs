using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>Makes the accesses of the running op to single words of the heap, as strong as the search's barriers make them.</summary>
sealed class HeapAccesses(Machine machine)
{
    Func<AccessOrigin>? origin;

    public Value Read(Value address, Scalar scalar, Strength strength, int group)
    {
        Location location = Locate(address, scalar, writes: false);
        Value value;
        if (strength == Strength.Plain && location.IsInAnnex)
            value = machine.Issuer.ReadUnchecked(location, scalar);
        else if (IsDirect(location))
            value = machine.View.Memory.Read(location, scalar);
        else
            value = Issue(
                new(AccessKind.Read, strength, location, scalar)
                {
                    Taint = address.Taint,
                    Group = group,
                    Site = machine.Frame.Op.Site.Id,
                }
            );

        return value.Kind == ValueKind.Unrunnable ? Arithmetic.Usable(value) : value;
    }

    public void Write(Value address, Scalar scalar, Value value, Strength strength, int group)
    {
        Location location = Locate(address, scalar, writes: true);
        value = Storable(value);
        NoteGuardedArray(location, value);
        // A release orders what is in flight before it even if it writes to an object that is not yet shared.
        bool releases = strength > Strength.Relaxed && machine.View.Pending.Exists(static earlier => !earlier.IsMark);
        bool isUnchecked = strength == Strength.Plain && location.IsInAnnex;
        if (!value.IsDeferred && (isUnchecked || (IsDirect(location) && !releases)))
        {
            machine.Issuer.Publish(value);
            machine.View.Memory.Write(location, value);
            return;
        }

        Issue(
            new(AccessKind.Write, strength, location, scalar)
            {
                Value = value,
                Group = group,
                Site = machine.Frame.Op.Site.Id,
            }
        );
    }

    /// <summary>For an update, or an access of a model that has a role. The access's own location is ignored.</summary>
    public Value Issue(Value address, PendingAccess access)
    {
        if ((address.Bits % Scalars.WordSize) + access.Scalar.Size() > Scalars.WordSize)
            throw new FailureException(Rule.Safety, $"'{FailurePart.Code}' is not aligned, so it is not atomic");

        Location location = Locate(address, access.Scalar, access.Kind != AccessKind.Read);
        Value? comparand = access.Comparand is { } expected ? machine.World.SpinCounts.Untag(expected) : null;
        NoteGuardedArray(location, access.Value);
        return Issue(
            access with
            {
                Location = location,
                Value = Storable(access.Value),
                Comparand = comparand,
                Taint = address.Taint,
                Site = machine.Frame.Op.Site.Id,
            }
        );
    }

    /// <summary>The fences that a fix would put right after an access in a package.</summary>
    public void AddFencesAfter(Site site)
    {
        if (!machine.Setup.HasBarriers)
            return;

        foreach (BarrierKind kind in machine.Setup.BarriersAt(site, Placement.After))
            machine.Issuer.Fence(kind);
    }

    bool IsDirect(Location location) => !location.Name.Shape.CanBeFreed && machine.Issuer.IsDirect(location);

    Location Locate(Value address, Scalar scalar, bool writes)
    {
        Frame frame = machine.Frame;
        Location location = Addresses.Locate(address, scalar.Size(), isTrusted: frame.Code.Owner == CodeOwner.Runtime);
        machine.Sandbox?.Check(location, writes);
        if (writes && location.Name.Shape.Storage == Storage.Constant && !location.IsInAnnex)
            throw new UnsupportedException(
                $"'{FailurePart.Code}' writes to a constant, which RgCheck does not follow; write to a copy"
            );

        if (writes && frame.IsAsserting)
            Assertions.CheckWrite(machine, location);

        return location;
    }

    Value Issue(PendingAccess access)
    {
        Site site = machine.Frame.Op.Site;
        if (machine.Setup.HasBarriers)
            access = access with { Strength = StrengthWithBarriers(site, access.Strength) };
        else if (IsShared(access.Location))
            machine.World.Sites.Note(
                site,
                machine.Frame.Blamed(),
                access.Strength,
                machine.Frame.Op.Type?.Scalar != Scalar.None
            );

        bool isTrusted = site.Owner == CodeOwner.Runtime && TaskSteps.IsTrusted(machine, access);
        return machine.Issuer.Issue(access, origin ??= () => new(machine.Place), isTrusted);
    }

    /// <summary>Making an unused read volatile orders nothing, so no fix may count on it.</summary>
    Strength StrengthWithBarriers(Site site, Strength written)
    {
        Strength raised = machine.Setup.StrengthOf(site, written);
        return raised != written && UnusedReads.MayDelete(machine) ? written : raised;
    }

    bool IsShared(Location location) =>
        !machine.View.IsAlone
        && !machine.View.Private.Contains(location.Name)
        && machine.World.Knowledge.SharingOf(location) != Sharing.None;

    /// <summary>A guard on a field that holds an array is a guard on its elements.</summary>
    void NoteGuardedArray(Location location, Value stored)
    {
        bool isUsersField = location.Name.Type?.Template?.Assembly.Owner is CodeOwner.User or CodeOwner.Package;
        if (isUsersField && stored.Object is { Type.IsArray: true } array && machine.World.IsGuarded(location))
            machine.World.Knowledge.Learn(Fact.IsGuardedArray, array);
    }

    /// <summary>What only means something in this thread's frames cannot go into memory as it is.</summary>
    Value Storable(Value value)
    {
        if (value.Kind != ValueKind.StackAddress)
            return machine.World.SpinCounts.Untag(value);

        // The search starts again with that call's locals on the heap.
        (int depth, _) = machine.Stack.Locate(value.Bits, 0);
        machine.Sandbox?.Refuse();
        machine.World.Knowledge.Learn(Fact.ExposesLocals, machine.Stack.Frames[depth].Code);
        throw new FailureException(Rule.Unsupported, $"'{FailurePart.Code}' stores the address of a local");
    }
}
