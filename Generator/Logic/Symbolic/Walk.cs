using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>The forward walk over one method: where it stands, and how it records what it meets.</summary>
sealed class Walk(PlanBuilder plan, World world, Procedure procedure)
{
    static readonly ScratchRoot Scratch = new();

    public PlanBuilder Plan => plan;

    public World World => world;

    public Procedure Procedure => procedure;

    /// <summary>Whether it is in the method's code, not in its contract.</summary>
    public bool IsInBody { get; set; }

    /// <summary>The arguments that the precondition equates with <c>Me</c>.</summary>
    public ImmutableArray<Term> NamesOfMe { get; set; } = [];

    /// <summary>Whether a <c>Ghost</c> statement is running, however deep inside it the walk is.</summary>
    public bool IsInGhostCode { get; set; }

    public EventGraph Events { get; } = new(plan);

    public Dependencies Dependencies { get; } = new(plan.Type.Model);

    /// <summary>The field that each foreign reference was read from.</summary>
    public Dictionary<Term, string> Sources { get; } = [];

    /// <summary>The objects that a constructor has allocated.</summary>
    public List<Term> Allocated { get; } = [];

    /// <summary>The loops being walked, innermost on top.</summary>
    public Stack<Loop> Loops { get; } = new();

    /// <summary>The rounds of those that are cut, if progress is proved.</summary>
    public Stack<Rules.Round> Rounds { get; } = new();

    /// <summary>The field, and the index in it, that each fixed reference was read from.</summary>
    public Dictionary<Term, (Field Field, Term? Index)> Names { get; } = [];

    /// <summary>Each racy load, with the fact that gives its value if there is just one.</summary>
    public List<(int Load, Term? Fact)> Loads { get; } = [];

    public bool ProvesProgress => Proves && Depth == 0 && plan.Progress.IsClaimed;

    /// <summary>Null while a clause of the type is walked.</summary>
    public Method? Method { get; set; }

    public PathState Path { get; set; } = PathState.Start with { Facts = world.Background };

    public Frame Frame { get; set; } = new(procedure, null, Mode.Real, PathState.Start);

    /// <summary>False for a method that is walked only for its fence requirements.</summary>
    public bool Proves { get; init; } = true;

    /// <summary>Whether the fields being set up are still private to this thread.</summary>
    public bool Constructs { get; init; }

    /// <summary>Whether it runs without an instance.</summary>
    public bool IsStatic { get; init; }

    /// <summary>The clause of the type that is being turned into a template.</summary>
    public Clause? Formulates { get; init; }

    /// <summary>The locks that specifications have asked <c>Holds</c> about.</summary>
    public List<(BookRoot Holders, Term Gate)> AskedLocks { get; } = [];

    /// <summary>The nodes that specifications have asked <c>Owns</c> about.</summary>
    public List<(Heap Heap, Term Node)> AskedTokens { get; } = [];

    /// <summary>The tokens that <c>Owns</c> is to pass over.</summary>
    public Func<Heap, Term, Term>? SetAside { get; set; }

    /// <summary>If set, the comparisons of sequences in a clause that is only assumed, and so may leave things open.</summary>
    public List<(Value Left, Value Right, Term Holds)>? Equalities { get; set; }

    /// <summary>If the method being proved is atomic, its rule.</summary>
    public Rules.AtomicRule? Atomic { get; set; }

    /// <summary>How many clauses and quantifiers are being evaluated. Inside one, nothing is proved or assumed.</summary>
    public int Depth { get; set; }

    public bool SeesInstance => world.Layout.Keys.Any(root => root is FieldRoot { Field.IsStatic: false });

    /// <summary>Whether the term has one value in every call by this thread on this instance.</summary>
    public bool IsFixed(Term? term) =>
        term is null
        || term.IsConstant
        || term == plan.This
        || term == world.Thread
        || world.Layout.Any(each =>
            each.Key is FieldRoot { Field.IsReadOnly: true } && each.Value.Terms().Contains(term)
        );

    /// <summary>The nodes that locals refer to, in an order that is the same in every run.</summary>
    public IEnumerable<Term> NodesAtHand(Heap heap, bool temporaries = false) =>
        Path
            .Private.SelectMany(cell =>
                cell.Key is LocalRoot root && (temporaries || root.Local.Kind != LocalKind.Temporary)
                    ? cell.Value.Leaves(root.Local.Type)
                    : []
            )
            .Where(leaf => leaf.Value is Scalar && leaf.Type.PointsInto == heap)
            .Select(leaf => leaf.Value.AsTerm())
            .Distinct()
            .OrderBy(node => node.GetHashCode());

    public Term NoteEquality(Value left, Value right, Term holds)
    {
        Equalities?.AddRange([(left, right, holds), (right, left, holds)]);
        return holds;
    }

    public Mode ModeOf(Origin origin) => Frame.Mode | origin.Mode;

    public bool IsReal(Origin origin) => ModeOf(origin) == Mode.Real;

    /// <summary>Whether the compiler keeps the code.</summary>
    public bool Runs(Origin origin) => IsReal(origin) || ModeOf(origin).HasFlag(Mode.Compiled);

    public void Assume(Term fact) =>
        Path = Path with { Facts = Formula.And(Path.Facts, Formula.Implies(Path.Guard, fact)) };

    /// <summary>The invariants in a state of this path. The user's quantifiers are marked, so that a query about a much later state can leave them out.</summary>
    /// <param name="more">Other facts that such a query can do without.</param>
    public Term Invariants(ImmutableArray<Term> state, Term? more = null)
    {
        (Term known, Func<Term, Term> then) = (plan.Fresh(Recency.SwitchName, Sort.Bool), world.In(state));
        Term optional = Formula.And(then(world.AllInvariants), more ?? Formula.True);
        Path = optional.HasQuantifier ? Path.Knowing(known) : Path;
        return Formula.And(Recency.Optional(optional, known), then(Formula.And(world.Axioms)));
    }

    public void Prove(Finding failure, string claim, Term goal)
    {
        if (Proves && Depth == 0 && !Path.IsDead)
            plan.Prove(failure, claim, Path.Given, goal);
    }

    /// <summary>Proves the goal, and goes on as if it held, so that one fault gives one error.</summary>
    public void Establish(Finding failure, string claim, Term goal)
    {
        Prove(failure, claim, goal);
        Assume(goal);
    }

    /// <summary>Real code must not reach one of the runtime's own exceptions. Ghost code is total.</summary>
    public void Demand(Origin origin, Term goal, string failure)
    {
        if (Runs(origin) && !goal.IsTrue)
            Establish(
                new(Rule.Safety, failure, origin.Span),
                $"the safety of '{origin.Text}' on line {origin.Span.Line}",
                goal
            );
    }

    public void Report(Rule rule, string message, SourceSpan span) => plan.Findings.Add(new(rule, message, span));

    public int Record(Func<int, Event> create)
    {
        int id = plan.NextId();
        Events.Add(create(id), Path.Frontier);
        Path = Path with { Frontier = [id] };
        return id;
    }

    public void LearnOfLoops(Fact fact, object? about = null)
    {
        foreach (Loop loop in Loops)
            plan.Knowledge.Learn(fact, loop, about);
    }

    public void Set(Root root, Value value)
    {
        LearnOfLoops(Fact.LoopWrites, root.Key);
        if (Loops.Count > 0 && value.Leaves().Any(leaf => leaf is not Scalar))
            LearnOfLoops(Fact.LoopRepoints, root.Key);
        Path = Path.Set(root, value);
    }

    /// <summary>Runs each case where its condition holds, and joins the paths and their results.</summary>
    public Value? Cases<T>(IReadOnlyList<(Term When, T Case)> cases, Func<T, Value?> run)
    {
        if (cases.Count == 1)
            return run(cases[0].Case);
        PathState start = Path,
            joined = PathState.Dead;
        foreach ((Term when, T each) in cases)
        {
            Path = start.Where(when);
            if (Path.IsDead)
                continue;
            Value? result = run(each);
            joined = PathState.Join(joined, result is null ? Path : Path.Set(Scratch, result));
        }
        return TakeResult(joined);
    }

    public Value? Join(IEnumerable<Exit> exits) =>
        TakeResult(
            PathState.Join(exits.Select(exit => exit.Result is null ? exit.Path : exit.Path.Set(Scratch, exit.Result)))
        );

    Value? TakeResult(PathState joined)
    {
        Path = joined with { Private = joined.Private.Remove(Scratch) };
        return joined.Private.GetValueOrDefault(Scratch);
    }
}
