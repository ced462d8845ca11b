using RgCheck.Logic.Conditions;

namespace RgCheck.Logic.Symbolic;

/// <summary>The events of the routine being walked.</summary>
sealed class EventGraph
{
    readonly List<Event> events = [];
    readonly List<Edge> edges = [];

    public EventGraph(PlanBuilder plan)
    {
        (Entry, Returned, Threw) = (plan.NextId(), plan.NextId(), plan.NextId());
        events.AddRange([new Waypoint(Entry), new Waypoint(Returned), new Waypoint(Threw)]);
    }

    public int Entry { get; }

    public int Returned { get; }

    public int Threw { get; }

    public bool ChangesState { get; set; }

    public void Add(Event added, IEnumerable<int> after)
    {
        events.Add(added);
        Link(after, added.Id);
    }

    public void Link(IEnumerable<int> from, int to, bool isBack = false) =>
        edges.AddRange(from.Select(id => new Edge(id, to, isBack)));

    public Routine ToRoutine(World world, Program.Method method, bool isEntry) =>
        new(
            method.Procedure.Name,
            method.Procedure.Span,
            isEntry,
            IsAtomic: !method.Atomics.IsEmpty,
            ChangesState,
            [.. events],
            [.. edges.Distinct()],
            [.. method.Requirements, .. Rules.AtomicRule.Requirements(world, method, events)]
        );
}
