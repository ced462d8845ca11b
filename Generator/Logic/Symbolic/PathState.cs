using RgCheck.Logic.Conditions;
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
    ImmutableArray<EarlierStep> History
)
{
    public static PathState Start { get; } =
        new(Formula.True, Formula.True, ImmutableDictionary<Root, Value>.Empty, [], [], [], []);

    public static PathState Dead { get; } = Start with { Guard = Formula.False };

    public ImmutableArray<Effect> Effects { get; init; } = [];

    /// <summary>How many locks it is likely to hold. It only decides how a call is proved.</summary>
    public int Locks { get; init; }

    /// <summary>The most shared accesses on any path that leads here, with each loop's round counted once.</summary>
    public int Accesses { get; init; }

    public bool IsDead => Guard.IsFalse;

    /// <summary>The switches of the latest states; see <see cref="Recency"/>.</summary>
    public ImmutableArray<(Term Switch, int Age)> Recent { get; init; } = [(Recency.Background, 1)];

    public Term Given => Formula.And([Facts, Guard, .. Marks]);

    public IEnumerable<Term> Marks =>
        Facts.HasQuantifier ? Recent.Select(state => Recency.Mark(state.Switch, state.Age)) : [];

    public PathState Knowing(Term state) =>
        this with
        {
            Recent =
            [
                (state, 0),
                .. Recent
                    .Where(older => older.Age + 1 < Recency.MostStates)
                    .Select(older => (older.Switch, older.Age + 1)),
            ],
        };

    public PathState Where(Term condition) => this with { Guard = Formula.And(Guard, condition) };

    public PathState Set(Root root, Value value) => this with { Private = Private.SetItem(root, value) };

    public static PathState Join(IEnumerable<PathState> paths) => paths.Aggregate(Dead, Join);

    public static PathState Join(PathState a, PathState b)
    {
        if (a.IsDead || b.IsDead)
            return a.IsDead ? b : a;
        var fork = Fork.Of(a.Guard, b.Guard);
        Term first = fork.First;
        // A local that only one side has set is not definitely assigned, so only a pointer could read it on the other.
        // Pointers.DeclareLocals sets every local that has one.
        var cells = a.Private.ToBuilder();
        foreach (KeyValuePair<Root, Value> cell in b.Private)
            cells[cell.Key] = cells.TryGetValue(cell.Key, out Value? mine)
                ? Value.Choose(first, mine, cell.Value)
                : cell.Value;
        return new(
            fork.Either,
            Formula.And(a.Facts, b.Facts),
            cells.ToImmutable(),
            [.. a.Shared.Zip(b.Shared, (x, y) => Formula.Ite(first, x, y))],
            JoinSteps(a.Open, b.Open, first),
            [.. a.Frontier.Union(b.Frontier)],
            [
                .. a
                    .History.Concat(b.History)
                    .GroupBy(step => step.Event, (_, same) => same.First())
                    .OrderBy(step => step.Event),
            ]
        )
        {
            Effects = [.. a.Effects.Union(b.Effects)],
            Accesses = Math.Max(a.Accesses, b.Accesses),
            Locks = Math.Max(a.Locks, b.Locks),
            Recent =
            [
                .. a
                    .Recent.Concat(b.Recent)
                    .GroupBy(state => state.Switch, state => state.Age, (state, ages) => (state, ages.Min())),
            ],
        };
    }

    static ImmutableArray<OpenStep> JoinSteps(ImmutableArray<OpenStep> a, ImmutableArray<OpenStep> b, Term first) =>
        [
            .. a.Select(step => step with { When = Formula.And(first, step.When) })
                .Concat(b.Select(step => step with { When = Formula.And(Formula.Not(first), step.When) }))
                .GroupBy(
                    step => step.Event,
                    (_, same) =>
                        same.Aggregate(
                            (x, y) =>
                                x with
                                {
                                    When = Formula.Or(x.When, y.When),
                                    Origin = x.Origin ?? y.Origin,
                                    HasMovers = x.HasMovers || y.HasMovers,
                                    CanTake = x.CanTake && y.CanTake,
                                }
                        )
                ),
        ];
}

/// <summary>A step whose ghost code may not be over. It is the latest step where <paramref name="When"/> holds.</summary>
/// <param name="Origin">Its access; for a step with no access, its first ghost assignment.</param>
sealed record OpenStep(int Event, Term When, ImmutableArray<Term> Start, Origin? Origin)
{
    /// <summary>Whether other accesses have joined it; see <see cref="Rules.MoverRule"/>.</summary>
    public bool HasMovers { get; init; }

    public bool CanTake { get; init; }

    public bool HasGivenUp { get; init; }

    /// <summary>Whether it began with an access that others can see, which is then the one to blame.</summary>
    public bool IsOfAnAccess { get; init; }
}

/// <summary>A closed step, which is on the path where <paramref name="When"/> holds.</summary>
sealed record Effect(int Event, Term When, ImmutableArray<Term> Before, ImmutableArray<Term> After);

/// <param name="Before">The state as my previous step left it.</param>
/// <param name="Read">For a racy load, the state that it read.</param>
sealed record EarlierStep(int Event, Term Guard, ImmutableArray<Term> Before, ImmutableArray<Term>? Read = null);
