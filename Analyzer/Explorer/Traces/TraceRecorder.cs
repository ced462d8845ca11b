using RgCheck.Explorer.Interpreter;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Traces;

/// <summary>Turns what the steps of one execution do into the events of its trace.</summary>
sealed class TraceRecorder
{
    readonly List<TraceEvent> events = [];
    readonly Dictionary<ObjectName, string> threadNames = [];
    readonly Dictionary<ThreadRole, int> startedByRole = [];
    readonly Dictionary<AccessOrigin, int> accessNumbers = [];
    readonly ValueTexts texts = new();

    public ImmutableArray<TraceEvent> Events => [.. events];
    public OpenAwaits Awaits { get; } = new();

    /// <summary>Whether the steps from now on are those of a loop that never ends.</summary>
    public bool Repeats { get; set; }

    public string NameOf(ThreadSnapshot thread) => thread.Identity.Title ?? threadNames[thread.Name];

    public void Record(ThreadSnapshot thread, List<StepEvent> log)
    {
        foreach (StepEvent each in log)
        {
            switch (each)
            {
                case AccessEvent access:
                    RecordAccess(NameOf(thread), access.Performed);
                    break;
                case StartEvent start:
                    Add(thread, TraceAction.Starts, start.Place, Christen(start.Child));
                    break;
                case AwaitEvent awaiting:
                    Awaits.Open(thread.Name, awaiting);
                    Add(thread, TraceAction.Awaits, awaiting.Place, null);
                    break;
                case ResumeEvent resuming:
                    Awaits.Resume(thread.Name, resuming);
                    break;
            }
        }
    }

    static TraceAction ActionOf(PerformedAccess performed) =>
        performed.Access.Role switch
        {
            AccessRole.TakesLock => TraceAction.TakesLock,
            AccessRole.TriesLock when performed.Written is not null => TraceAction.TakesLock,
            AccessRole.ReleasesLock => TraceAction.ReleasesLock,
            AccessRole.WaitsForBits => TraceAction.Wakes,
            _ => TraceAction.Accesses,
        };

    string Christen(ThreadSnapshot child)
    {
        ThreadRole role = child.Role == ThreadRole.Background ? ThreadRole.Foreground : child.Role;
        startedByRole[role] = startedByRole.GetValueOrDefault(role) + 1;
        string kind = role switch
        {
            ThreadRole.WorkItem => "work item",
            ThreadRole.Timer => "timer",
            _ => "thread",
        };
        threadNames[child.Name] = FormattableString.Invariant($"{kind} {startedByRole[role]}");
        return threadNames[child.Name];
    }

    void Add(ThreadSnapshot thread, TraceAction action, CodePlace place, string? detail) =>
        events.Add(
            new(
                NameOf(thread),
                action,
                new(NumberOf(new(place)), AccessKind.Update, place, ""),
                detail,
                null,
                null,
                Repeats
            )
        );

    void RecordAccess(string thread, PerformedAccess performed)
    {
        Location location = performed.Access.Location;
        string? read = performed.Access.Kind == AccessKind.Write ? null : texts.Of(performed.Read, location);
        string? written = performed.Written is { } value ? texts.Of(value, location) : null;
        TraceAccess? overtaken = performed.Overtaken is { Origin: not null } earlier ? Describe(earlier) : null;
        events.Add(new(thread, ActionOf(performed), Describe(performed.Access), read, written, overtaken, Repeats));
    }

    TraceAccess Describe(PendingAccess access) =>
        new(NumberOf(access.Origin!), access.Kind, access.Origin!.Place, VariableNames.Of(access.Location));

    int NumberOf(AccessOrigin origin)
    {
        accessNumbers.TryAdd(origin, accessNumbers.Count);
        return accessNumbers[origin];
    }
}
