using RgCheck.Logic.Memory;

namespace RgCheck.Logic.Conditions;

/// <summary>A method as the memory model sees it: the graph of its accesses and fences, with helpers inlined.</summary>
/// <param name="IsAtomic">Whether a verified caller takes it for one step that comes after all that the caller did before.</param>
/// <param name="Events">The first three are its entry, its return, and its exit by exception.</param>
public sealed record Routine(
    string Name,
    SourceSpan Span,
    bool IsEntry,
    bool IsAtomic,
    bool ChangesState,
    ImmutableArray<Event> Events,
    ImmutableArray<Edge> Edges,
    ImmutableArray<Requirement> Requirements
);

/// <param name="IsBack">Whether it starts the next round of a loop.</param>
public sealed record Edge(int From, int To, bool IsBack);

/// <param name="Id">Unique in the plan.</param>
public abstract record Event(int Id);

/// <summary>A point with no access: an entry, an exit, a loop's head, one side of a branch, or a step of ghost code.</summary>
public sealed record Waypoint(int Id) : Event(Id);

/// <param name="Field">The field that it touches. With <c>[]</c> after it, an element of that field; <c>[]</c> alone is any array.</param>
/// <param name="Cell">Two accesses with the same cell touch one location. Empty if nothing is known.</param>
/// <param name="CellIsFixed">Whether the cell stands for the same location in every round of a loop and in every call.</param>
/// <param name="DependsOn">The loads that the model lets order this access by its value or address.</param>
/// <param name="Through">The loads that gave the reference or pointer that it goes through.</param>
/// <param name="Node">A number for the object whose field it touches.</param>
/// <param name="StoredNode">The number of the object that it stores a reference to.</param>
public sealed record Access(
    int Id,
    AccessKind Kind,
    Strength Strength,
    Sharing Sharing,
    string Field,
    string Cell,
    bool CellIsFixed,
    string Text,
    SourceSpan Span,
    ImmutableArray<int> DependsOn,
    ImmutableArray<int> Through,
    int? Node = null,
    int? StoredNode = null
) : Event(Id)
{
    /// <summary>
    /// Whether it is an entry to a lock that may write no shared location, and so has no cell. The proof takes it for a
    /// store, but it is held back only as a read is.
    /// </summary>
    public bool MayWriteNothing => Strength == Strength.LockEntry && Cell == "";
}

public enum Sharing
{
    Racy,
    Owned,

    /// <summary>No other thread ever touches it, or only under a lock that the rest of the proof says nothing of.</summary>
    Private,

    /// <summary>Outside the verified state. The proof assumes nothing about it, so only fence requirements see it.</summary>
    Foreign,
}

public sealed record FenceEvent(int Id, BarrierKind Kind, SourceSpan Span) : Event(Id);

public sealed record GapEvent(int Id, Placement Placement, SourceSpan Span) : Event(Id);

/// <param name="DependsOn">The loads on which the model counts the branch as depending.</param>
/// <param name="Mentions">The loads that may have a part in the condition.</param>
public sealed record BranchEvent(int Id, ImmutableArray<int> DependsOn, ImmutableArray<int> Mentions) : Event(Id);

/// <summary>A call by contract. The routine's events take its place, and lead on to the two waypoints.</summary>
public sealed record CallEvent(int Id, int Routine, int Returned, int Threw) : Event(Id);
