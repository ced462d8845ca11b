using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A proof covers only memory that no other code can reach, so that every write to it is a step that has been checked.
/// The border answers one question: may this value lead to that memory? The answer is yes unless <see cref="ValueFlow"/>
/// shows otherwise, and no such value may cross.
/// <list type="bullet">
/// <item>Nodes and the addresses of native memory never cross.</item>
/// <item>Arrays and refs never cross either. The walk follows those exactly; see <see cref="TrackedReferences"/>.</item>
/// <item><c>this</c> does not cross before the invariants hold, nor while another proof takes it for its own.</item>
/// <item>Any other object may cross. One that does not is <i>hidden</i>, and only this type can lock it or wait on it.</item>
/// </list>
/// </summary>
sealed class Border
{
    readonly CheckedType type;
    readonly ValueFlow flow;
    readonly HashSet<Referent> crossed;

    public Border(CheckedType type)
    {
        this.type = type;
        IEnumerable<Method> entries = type.IsVerified ? Entries(type) : [];
        flow = new(type, entries, [.. type.Fields.Where(type.IsReadableOutside)]);
        crossed = [.. flow.Holdings.Crossings.Select(crossing => crossing.Referent)];
    }

    /// <summary>What crosses and may not.</summary>
    public IEnumerable<Finding> Faults()
    {
        if (!type.IsVerified)
            return [];

        IEnumerable<Finding> state = flow
            .Holdings.Crossings.Where(crossing => IsState(crossing.Referent))
            .Select(crossing => new Finding(
                Rule.Unsupported,
                "a node, or the address of native memory, is handed to code that the proof does not cover",
                crossing.Span
            ));
        Finding[] unfinished = SelfLeaves([], "'this' escapes from the constructor, before the invariants hold");
        return [.. state, .. InstancesLeaveEarly(), .. unfinished.Length > 0 ? unfinished : SelfLeavesItsOwner()];
    }

    /// <summary>Whether no other code can get hold of the objects that are made here.</summary>
    public bool IsHidden(Local site) => !crossed.Contains(new ObjectReferent(site));

    /// <summary>Whether the value can only be a hidden object.</summary>
    public bool IsHidden(Operand value) => In(value).All(IsHidden);

    public bool IsSelfOrHidden(Operand value) => In(value).All(each => each is SelfReferent || IsHidden(each));

    /// <summary>Whether the objects that are made here are used as an <c>ILock</c>, whose own code has them as <c>this</c>.</summary>
    public bool IsUsedAsILock(Local site) =>
        flow.LockOperations.Any(operation =>
            operation.Kind == LockKind.Contract && In(operation.Gate).Contains(new ObjectReferent(site))
        );

    /// <summary>Whether all instances may share the value.</summary>
    public bool MayBeStatic(Operand value) => In(value).Intersect(ReachedFromStatics(flow.Holdings)).Any();

    /// <summary>Whether some code, run or not, accesses the variable of this <c>ref</c> parameter atomically.</summary>
    public bool IsUsedAtomically(Local parameter) => flow.AtomicParameters.Contains(parameter);

    /// <summary>The heaps whose addresses some part of the value may be.</summary>
    public IEnumerable<Heap> HeapsOf(Operand value) =>
        flow.Holdings.InAllParts(Holder.Of(value), value.Type).OfType<AddressReferent>().Select(each => each.Heap);

    static IEnumerable<Method> Entries(CheckedType type) =>
        [
            .. type.StaticConstructor is { } initializer ? new[] { initializer } : [],
            .. type.Constructors,
            .. type.Methods.Where(method => method.IsEntry),
            .. type.GhostGetters,
        ];

    Referent[] In(Operand value) => flow.Holdings.In(Holder.Of(value));

    bool IsHidden(Referent referent) => referent is ObjectReferent made && IsHidden(made.Site);

    bool IsState(Referent referent) =>
        referent is AddressReferent or DistanceReferent
        || (referent is ObjectReferent { Site.Type.PointsInto: { } heap } && heap.Owner == type.FullName);

    /// <summary>The runtime does not make an instance method wait for the static constructor.</summary>
    IEnumerable<Finding> InstancesLeaveEarly()
    {
        if (type.StaticConstructor is not { } initializer || !type.Fields.Any(field => field.IsStatic))
            return [];

        var alone = new ValueFlow(type, [initializer], []);
        const string Message = "an instance escapes from the static constructor, before the static fields are set up";
        return alone
            .Holdings.Crossings.Where(crossing => alone.OtherInstances.Contains(crossing.Referent))
            .Select(crossing => new Finding(Rule.Unsupported, Message, crossing.Span));
    }

    /// <summary>A caller's proof takes its own field for the only way to a lower layer or to a lock that it has made.</summary>
    Finding[] SelfLeavesItsOwner()
    {
        Method[] called = [.. type.Methods.Where(method => !method.Atomics.IsEmpty || method.Role is not null)];
        if (called.Length == 0)
            return [];

        string methods = type.Lock is null ? "an atomic method" : "a method of ILock";
        return SelfLeaves(called, $"{methods} may not hand out 'this', or keep it in a static field");
    }

    /// <summary>Where <c>this</c> gets out, if only the constructors and these methods run.</summary>
    Finding[] SelfLeaves(IEnumerable<Method> methods, string message)
    {
        Holdings holdings = new ValueFlow(type, [.. type.Constructors, .. methods], []).Holdings;
        IEnumerable<SourceSpan> spans = holdings
            .Crossings.Where(crossing => crossing.Referent is SelfReferent)
            .Select(crossing => crossing.Span);
        if (ReachedFromStatics(holdings).Contains(SelfReferent.Instance))
            spans = spans.Append(type.Span);

        return [.. spans.Select(span => new Finding(Rule.Unsupported, message, span))];
    }

    /// <summary>What the static fields lead to, also through arrays and nodes.</summary>
    static HashSet<Referent> ReachedFromStatics(Holdings holdings)
    {
        HashSet<Referent> reached = [];
        bool IsReached(Holder root) =>
            root switch
            {
                { ArraySite: { } site } => reached.OfType<ArrayReferent>().Any(array => array.Site == site),
                { Name: Heap heap } => reached.Any(referent => LeadsInto(referent, heap)),
                _ => root.Name is Field { IsStatic: true },
            };

        int known;
        do
        {
            known = reached.Count;
            foreach (Holder holder in holdings.Holders.Where(holder => IsReached(holder.Root)))
                reached.UnionWith(holdings.In(holder));
        } while (reached.Count > known);
        return reached;
    }

    static bool LeadsInto(Referent referent, Heap heap) =>
        referent is ObjectReferent made ? made.Site.Type.PointsInto == heap : referent == new AddressReferent(heap);
}
