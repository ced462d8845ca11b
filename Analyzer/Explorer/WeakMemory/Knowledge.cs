namespace RgCheck.Explorer.WeakMemory;

/// <summary>What the search takes to be false until an execution shows otherwise.</summary>
enum Fact
{
    /// <summary>Of a thread: it has loads that later ones may overtake, so it needs the old values and their order.</summary>
    RemembersOldValues,

    /// <summary>Of an object: a pointer into it is stored, which unlike a reference does not publish its fields.</summary>
    EscapesByPointer,

    /// <summary>Of an array: a guarded field holds it.</summary>
    IsGuardedArray,

    /// <summary>Of a method's code: the address of one of its locals is stored where other threads can find it.</summary>
    ExposesLocals,

    /// <summary>Of an addition: it seems to count the rounds of a spin.</summary>
    CountsSpins,

    /// <summary>Of such an addition: its result is used in some other way too.</summary>
    CountMatters,

    /// <summary>Of a type: its static constructor has effects beyond the type.</summary>
    HasImpureInitializer,

    /// <summary>Of nothing: some thread is started that may still be running when the scenario's own have ended.</summary>
    StartsOtherThreads,

    /// <summary>Of nothing: some thread makes a process-wide fence.</summary>
    FencesAllThreads,

    /// <summary>Of nothing: some call makes a promise of progress.</summary>
    PromisesProgress,
}

/// <summary>
/// All that the executions so far have shown. The search is only right for a program of which it knows all this, so a
/// pass counts only if it learned nothing.
/// <para>
/// Steps run side by side, and what they learn must not depend on which ran first. So a lesson is only staged, and is not
/// seen until <see cref="Commit"/>, which the search calls between batches. Lessons can be applied in any order.
/// </para>
/// </summary>
/// <param name="reduces">If false, every access is a step, and every overwritten value is kept.</param>
sealed class Knowledge(bool reduces)
{
    readonly HashSet<(Fact Fact, Identity? Subject)> facts = [];
    readonly ConcurrentQueue<Func<bool>> lessons = new();
    readonly ConcurrentQueue<Func<bool>> races = new();
    readonly ConcurrentDictionary<Cell, CellUsage> usages = new();
    readonly ConcurrentDictionary<(int Site, ObjectName? Result), ushort> stamps = new();
    int lastStamp;
    int lastSynchronization;

    public bool Reduces => reduces;

    /// <summary>Grows with each commit that learns something.</summary>
    public int Version { get; private set; }

    public bool Knows(Fact fact, Identity? subject) => facts.Count > 0 && facts.Contains((fact, subject));

    public IEnumerable<T> All<T>(Fact fact) =>
        facts.Where(each => each.Fact == fact).Select(each => each.Subject).OfType<T>();

    public void Learn(Fact fact, Identity? subject)
    {
        if (!Knows(fact, subject))
            Stage(() => facts.Add((fact, subject)));
    }

    /// <param name="lesson">Applies it, and tells whether that changed anything that a step can see.</param>
    public void Stage(Func<bool> lesson) => lessons.Enqueue(lesson);

    /// <summary>Stages a lesson that a race was seen. See <see cref="Commit"/> for when it counts.</summary>
    public void StageRace(Func<bool> lesson) => races.Enqueue(lesson);

    /// <summary>For a lesson to call: a volatile or interlocked access that was quiet is a step from now on.</summary>
    public void NoteSynchronization() => lastSynchronization = Version + 1;

    /// <summary>
    /// Whether anything was learned. No step may be running.
    /// While a lock's own accesses are quiet, the marks of what it guards outlast their critical section and look like races.
    /// So a search that has just found such an access forgets the races that it sees. It starts again anyway, and meets the
    /// real ones then.
    /// </summary>
    /// <param name="searchStart">The version that the search started from.</param>
    public bool Commit(int searchStart)
    {
        bool learned = Apply(lessons);
        if (lastSynchronization > searchStart)
            races.Clear();

        learned |= Apply(races);
        if (learned)
            Version++;

        return learned;
    }

    static bool Apply(ConcurrentQueue<Func<bool>> staged)
    {
        bool learned = false;
        while (staged.TryDequeue(out Func<bool>? lesson))
            learned |= lesson();

        return learned;
    }

    public CellUsage UsageOf(Location location) =>
        usages.GetOrAdd(location.Cell, static (_, knowledge) => new(knowledge), this);

    public Sharing SharingOf(Location location) => UsageOf(location).SharingOf(location.Mask);

    public bool RemembersOldValues(ObjectName thread) => !reduces || Knows(Fact.RemembersOldValues, thread);

    /// <summary>Names a load together with the object that it gave; see <see cref="Taint"/>.</summary>
    public ushort StampOf(int site, ObjectName? result) =>
        stamps.GetOrAdd((site, result), static (_, knowledge) => knowledge.NextStamp(), this);

    ushort NextStamp()
    {
        int stamp = Interlocked.Increment(ref lastStamp);
        return stamp < Taint.Several
            ? (ushort)stamp
            : throw new FailureException(Rule.Undecided, "its threads read too many different references");
    }
}
