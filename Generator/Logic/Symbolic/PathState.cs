using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>All that is known at one point of a method, over every path that leads there.</summary>
/// <param name="Guard">The branches taken. The guards of paths that are alive together exclude each other.</param>
/// <param name="Facts">What has been assumed or proved. Each fact holds under the guard it was added with.</param>
/// <param name="Shared">The value of each variable of the <see cref="World"/>.</param>
/// <param name="Frontier">The latest events.</param>
sealed record PathState(
    Term Guard,
    Term Facts,
    ImmutableDictionary<Root, Value> Private,
    ImmutableArray<Term> Shared,
    ImmutableArray<OpenStep> Open,
    ImmutableArray<int> Frontier,
    ImmutableArray<EarlierStep> History)
{
    public static PathState Start { get; } = new(Formula.True, Formula.True, ImmutableDictionary<Root, Value>.Empty, [], [], [], []);

    public static PathState Dead { get; } = Start with { Guard = Formula.False };

    public bool IsDead => Guard.IsFalse;

    public Term Given => Formula.And(Facts, Guard);

    public PathState Where(Term condition) => this with { Guard = Formula.And(Guard, condition) };

    public PathState Set(Root root, Value value) => this with { Private = Private.SetItem(root, value) };

    public static PathState Join(IEnumerable<PathState> paths) => paths.Aggregate(Dead, Join);

    public static PathState Join(PathState a, PathState b)
    {
        if (a.IsDead || b.IsDead)
            return a.IsDead ? b : a;
        Term first = Distinguish(a.Guard, b.Guard);
        // A local that only one side has set is not definitely assigned, so the other side never reads it.
        var cells = a.Private.ToBuilder();
        foreach (KeyValuePair<Root, Value> cell in b.Private)
            cells[cell.Key] = cells.TryGetValue(cell.Key, out Value? mine) ? Value.Choose(first, mine, cell.Value) : cell.Value;
        return new(
            Formula.Or(a.Guard, b.Guard),
            Formula.And(a.Facts, b.Facts),
            cells.ToImmutable(),
            [.. a.Shared.Zip(b.Shared, (x, y) => Formula.Ite(first, x, y))],
            JoinSteps(a.Open, b.Open, first),
            [.. a.Frontier.Union(b.Frontier)],
            [.. a.History.Concat(b.History).GroupBy(step => step.Event, (_, same) => same.First()).OrderBy(step => step.Event)]);
    }

    /// <summary>A small term that, of the two guards, holds with the first only.</summary>
    static Term Distinguish(Term first, Term second) =>
        first is { Op: Op.And, Arguments.Length: 2 } && second is { Op: Op.And, Arguments.Length: 2 } && first[0] == second[0] ? first[1] : first;

    static ImmutableArray<OpenStep> JoinSteps(ImmutableArray<OpenStep> a, ImmutableArray<OpenStep> b, Term first) =>
    [
        .. a.Select(step => step with { When = Formula.And(first, step.When) })
            .Concat(b.Select(step => step with { When = Formula.And(Formula.Not(first), step.When) }))
            .GroupBy(step => step.Event, (_, same) => same.Aggregate((x, y) => x with { When = Formula.Or(x.When, y.When), Origin = x.Origin ?? y.Origin })),
    ];
}

/// <summary>A step whose ghost code may not be over. It is the latest step where <paramref name="When"/> holds.</summary>
/// <param name="Origin">Its access; for a step with no access, its first ghost assignment.</param>
sealed record OpenStep(int Event, Term When, ImmutableArray<Term> Start, Origin? Origin);

/// <param name="Before">The state as my previous step left it.</param>
/// <param name="Read">For a racy load, the state that it read.</param>
sealed record EarlierStep(int Event, Term Guard, ImmutableArray<Term> Before, ImmutableArray<Term>? Read = null);
