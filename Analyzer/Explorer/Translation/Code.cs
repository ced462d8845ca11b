namespace RgCheck.Explorer.Translation;

enum Promise
{
    None,
    DeadlockFree,
    StarvationFree,
}

/// <summary>A method as a list of ops. Slot 0 of its frame holds the frame's own address, and its parameters follow.</summary>
sealed class Code : Identity
{
    public const int FirstParameterSlot = 1;

    public required MethodSource Source { get; init; }

    /// <summary>Null for code that the explorer makes up, such as the body of a scenario's thread.</summary>
    public required Method? Method { get; init; }

    public required Op[] Ops { get; init; }
    public required int SlotCount { get; init; }

    /// <summary>The slots that are only ever reached by their address.</summary>
    public required int[] AddressedSlots { get; init; }

    public required Region[] Regions { get; init; }
    public Promise Promise { get; init; }

    /// <summary>For a static constructor, its type.</summary>
    public ClrType? Initializes { get; init; }

    /// <summary>Whether it is how the task that holds an async method's state runs that method on.</summary>
    public bool ResumesAsyncMethod { get; init; }

    public CodeOwner Owner => Source.Owner;

    public Liveness Liveness => field ??= new(this);

    /// <summary>The ops that may run after one, unless it throws.</summary>
    public IReadOnlyList<int> Successors(int at)
    {
        Op op = Ops[at];
        return op.Kind switch
        {
            OpKind.Jump => [op.Then!.Position],
            OpKind.Branch => [op.Then!.Position, op.Otherwise!.Position],
            OpKind.CallFinally or OpKind.EndFilter => [op.Region!.Handler.Position],
            OpKind.EndFinally => op.Region!.Continuations,
            OpKind.Return or OpKind.Throw or OpKind.Refuse => [],
            _ => [at + 1],
        };
    }
}
