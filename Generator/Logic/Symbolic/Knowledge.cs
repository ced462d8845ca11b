namespace RgCheck.Logic.Symbolic;

/// <summary>
/// What earlier passes over the type found out about its code, such as what each loop writes. Facts are only added.
/// A pass counts only if it added none, for then everything that it took for granted was so.
/// </summary>
sealed class Knowledge
{
    readonly HashSet<(Fact, object, object?)> facts = [];
    readonly Dictionary<object, int> ranks = [];
    readonly Dictionary<(Fact, object), ImmutableList<object>> lists = [];

    public int Count => facts.Count;

    public void Learn(Fact fact, object subject, object? about = null)
    {
        if (!facts.Add((fact, subject, about)) || about is null)
            return;
        lists[(fact, subject)] = [.. About<object>(fact, subject), about];
        if (!ranks.ContainsKey(about))
            ranks[about] = ranks.Count;
    }

    /// <summary>Orders what facts are about by when each was first met.</summary>
    public int Rank(object about) => ranks[about];

    /// <summary>All that a fact is known about, in the order of learning.</summary>
    public IEnumerable<T> About<T>(Fact fact, object subject)
        where T : class =>
        lists.TryGetValue((fact, subject), out ImmutableList<object>? known) ? known.OfType<T>() : [];

    public bool Knows(Fact fact, object subject, object? about = null) => facts.Contains((fact, subject, about));
}

enum Fact
{
    ArrayChanges,
    MethodThrows,
    MethodIsCalled,
    MethodUsesOld,
    MethodWritesForeign,
    LoopWrites,
    LoopRepoints,
    LoopSharesState,
    LoopChanges,
    LoopGivesUpLocks,
    LoopHasMovers,
    LoopIsLong,
    ConstructorUsesStatics,
    ConstructorUsesChangingStatics,
    ThreadIdsAreUsed,
    CallersChooseThreadIds,
    TypeIsLarge,
    RootIsUsed,
    RootIsStatic,
    ClauseUsesRoot,
    ClauseAsksOwner,
    HeapGrows,
    HeapShrinks,
    HeapHasBlocks,
    HeapUsesAllocator,
    AddressIsTaken,
    ProcedureHasRegions,
    NameIsSet,
    ArrayHoldsLocks,
    ListsAreSequences,
    TypeWaits,
    TypeWaitsWithNoMeasure,
    TypeTakesAFairLock,
    MethodCalls,
    MethodMustKeep,
    MethodHasBound,
    LoopMakesAccesses,
    LockIsTaken,
    LockIsSleptOn,
}
