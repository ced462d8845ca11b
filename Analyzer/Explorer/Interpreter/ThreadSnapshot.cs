using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>What a thread is to the scenario. The models pass the last four by their numbers.</summary>
enum ThreadRole
{
    /// <summary>It constructs the scenario, starts its threads, and runs its end.</summary>
    Main,

    /// <summary>It runs a <c>[Thread]</c> method.</summary>
    Scenario,

    /// <summary>A <c>new Thread</c> that keeps the process alive.</summary>
    Foreground,
    Background,
    WorkItem,
    Timer,
}

enum ThreadStatus
{
    /// <summary>It has just been started, and runs up to its first step at once.</summary>
    Ready,

    /// <summary>It needs one of its accesses to take effect.</summary>
    Waiting,

    /// <summary>It has come to a test that can go both ways.</summary>
    Choosing,
    ChoosingInALoop,

    /// <summary>It has run for long without a step, and lets the others have a turn.</summary>
    Spinning,

    /// <summary>It waits for the scenario's threads to end.</summary>
    Joining,
}

/// <summary>Who a thread is.</summary>
/// <param name="Number">What <c>ManagedThreadId</c> gives, unless a <c>Thread</c> object says otherwise. It orders the threads of a state.</param>
/// <param name="Title">For a thread of the scenario itself, the name that traces give it.</param>
sealed record ThreadIdentity(ObjectName Name, int Number, string? Title, bool HasReusedName);

/// <summary>A thread between two steps. States share these, so one never changes.</summary>
sealed record ThreadSnapshot(ThreadIdentity Identity, ThreadRole Role, Frame[] Frames)
{
    // These two are the same for a thread whose window alone has changed, so a copy may keep them.
    Fingerprint printWithoutWindow;
    ObjectName[] objectsWithoutWindow = [];

    public ObjectName Name => Identity.Name;
    public ThreadStatus Status { get; init; }
    public bool IsAlone { get; init; }
    public PendingAccess[] Pending { get; init; } = [];
    public Window Window { get; init; } = Window.Empty;
    public ImmutableArray<EarlyAccess> Early { get; init; } = [];
    public ImmutableArray<OpenAssertion> Assertions { get; init; } = [];

    /// <summary>See <see cref="ThreadView.Private"/>.</summary>
    public ObjectName[] Private { get; init; } = [];

    /// <summary>The types with impure static constructors that it has seen initialized, or is initializing.</summary>
    public ImmutableArray<ClrType> Initialized { get; init; } = [];

    /// <summary>How many threads it has started, as far as their names depend on that.</summary>
    public int Children { get; init; }

    public Fingerprint Print => Window.IsEmpty ? printWithoutWindow : printWithoutWindow.With(Window.Print);

    /// <summary>The objects that its frames and its accesses in flight keep alive.</summary>
    public ObjectName[] Objects => objectsWithoutWindow;

    public bool IsInCallWith(Promise promise) => Array.Exists(Frames, frame => frame.Code.Promise >= promise);

    public static List<ObjectName> ObjectsOf(
        Frame[] frames,
        IEnumerable<PendingAccess> pending,
        ImmutableArray<EarlyAccess> early,
        ImmutableArray<OpenAssertion> assertions
    )
    {
        List<ObjectName> objects = [];
        foreach (Frame frame in frames)
            objects.AddRange(frame.Objects);

        foreach (PendingAccess access in pending.Where(access => access.IsAccess))
        {
            objects.Add(access.Location.Name);
            access.Value.AddObjectsTo(objects);
            access.Comparand?.AddObjectsTo(objects);
        }

        foreach (EarlyAccess access in early)
            access.Result.AddObjectsTo(objects);

        foreach (OpenAssertion assertion in assertions)
            assertion.Condition.AddObjectsTo(objects);

        return objects;
    }

    /// <summary>Takes the fingerprint. It must be called on a new thread state, unless only its window is new.</summary>
    public ThreadSnapshot Sealed()
    {
        int flags =
            (int)Status
            | ((int)Role << 4)
            | (IsAlone ? 1 << 8 : 0)
            | (Identity.HasReusedName ? 1 << 9 : 0)
            | (Children << 10);
        Fingerprint print = default(Fingerprint).With(Name.Id, flags).With(Frames.Length, Pending.Length);
        foreach (Frame frame in Frames)
            print = print.With(frame.Print);

        foreach (PendingAccess access in Pending)
            print = access.AddTo(print);

        foreach (EarlyAccess early in Early)
            print = print.With(early.Location).With((int)early.Kind).With(early.Result);

        foreach (OpenAssertion assertion in Assertions)
            print = print.With(assertion.Site.Id).With(assertion.Condition);

        foreach (Identity member in Private.Concat<Identity>(Initialized))
            print = print.Toggle(default(Fingerprint).With(member.Id));

        printWithoutWindow = print;
        objectsWithoutWindow =
        [
            .. ObjectsOf(Frames, Pending, Early, Assertions).Where(name => !name.IsPermanent).Distinct(),
        ];
        return this;
    }
}
