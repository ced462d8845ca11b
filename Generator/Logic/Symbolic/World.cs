using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>
/// The shared state that a method sees, and the clauses about it. Static methods see the statics; instance methods
/// see an extension of that. A clause is a template over <see cref="Now"/>, <see cref="Old"/> and the current thread.
/// </summary>
/// <param name="Layout">The content of each root. A part that can change is a variable of <see cref="Now"/>.</param>
/// <param name="Background">What construction fixed.</param>
/// <param name="RelyParts">The rely cut into conjuncts, with what ownership adds to it.</param>
sealed record World(
    Term Me,
    ImmutableDictionary<Root, Value> Layout,
    ImmutableArray<Term> Now,
    ImmutableArray<Term> Old,
    Term Background,
    ImmutableArray<Template> Invariants,
    ImmutableArray<Template> Relies,
    ImmutableArray<Template> Guarantees,
    ImmutableArray<GuardTemplate> Guards,
    ImmutableArray<Term> RelyParts
)
{
    /// <summary>The thread that runs the code being walked. Only a constructor's is not <see cref="Me"/>.</summary>
    public Term Thread { get; init; } = Me;

    /// <summary>What holds in every state without being stated: by the way the rules change it, or under a lemma.</summary>
    public ImmutableArray<Term> Axioms { get; init; } = [];

    /// <summary>Invariants that the user did not state. Each is among the axioms, under its literal.</summary>
    public ImmutableArray<(string Literal, Term Holds)> Guesses { get; init; } = [];

    /// <summary>Parts of the rely that the user did not state. Each is among the parts, under its literal.</summary>
    public ImmutableArray<(string Literal, Term Holds)> RelyGuesses { get; init; } = [];

    /// <summary>The state as construction leaves it.</summary>
    public ImmutableArray<Term> Initial { get; init; } = [];

    /// <summary>The variables that locks guard, and those of the locks, if no clause relates them to any other.</summary>
    public ImmutableHashSet<Term> UnderLocks { get; init; } = [];

    /// <summary>See <see cref="Rules.MoverRule"/>.</summary>
    public ImmutableHashSet<Field> Movers { get; init; } = [];

    /// <summary>Whether taking and giving up locks and tokens may join other steps.</summary>
    public bool LocksMove { get; init; }

    /// <summary>The parts of the rely that speak of every token of a heap.</summary>
    public ImmutableArray<(Heap Heap, Term Part)> TokenParts { get; init; } = [];

    /// <summary>Invariants that a rule adds, with what to say if a step may break one.</summary>
    public ImmutableArray<(Rule Rule, string Fault, Term Holds)> Implicit { get; init; } = [];

    /// <summary>The axioms that, like the invariants, a query about a much later state can leave out.</summary>
    public ImmutableArray<Term> Shapes { get; init; } = [];

    /// <summary>Guesses that a lock's invariant holds between any two steps, also while the lock is held. Only progress may use them.</summary>
    public ImmutableArray<(string Literal, Term Holds)> Settled { get; init; } = [];

    public Term SettledIn(ImmutableArray<Term> state) =>
        In(state)(
            Formula.And(
                Settled.Select(guess => Formula.Implies(Conditions.Literals.AsTerm(guess.Literal), guess.Holds))
            )
        );

    public Term AllInvariants =>
        Formula.And(
            Invariants.Select(clause => clause.Term).Concat(Implicit.Select(each => each.Holds)).Concat(Shapes)
        );

    public static World Empty(Term me) =>
        new(me, ImmutableDictionary<Root, Value>.Empty, [], [], Formula.True, [], [], [], [], []);

    public Func<Term, Term> In(ImmutableArray<Term> state) => Between(state, state);

    public Func<Term, Term> Between(ImmutableArray<Term> before, ImmutableArray<Term> after, Term? thread = null)
    {
        var values = new Dictionary<Term, Term> { [Me] = thread ?? Thread };
        for (int i = 0; i < Now.Length; i++)
            (values[Old[i]], values[Now[i]]) = (before[i], after[i]);
        return new Rewriter(term =>
            term.Op == Op.Variable && values.TryGetValue(term, out Term? value) ? value : null
        ).Rewrite;
    }

    public Term InvariantIn(ImmutableArray<Term> state) => In(state)(Formula.And(Axioms.Prepend(AllInvariants)));

    public Term Rely(ImmutableArray<Term> before, ImmutableArray<Term> after) =>
        Between(before, after)(Formula.And(RelyParts));

    /// <summary>The parts of the rely whose literal is set.</summary>
    public Term Rely(ImmutableArray<Term> before, ImmutableArray<Term> after, Func<int, Term> literal) =>
        Formula.And(RelyParts.Select(Between(before, after)).Select((part, i) => Formula.Implies(literal(i), part)));

    public Value Content(Root root, ImmutableArray<Term> state) =>
        Layout[root].Map(term => Now.IndexOf(term) is >= 0 and var i ? state[i] : term);

    public bool CanChange(Location location) => Layout[location.Root].At(location.Path).Terms().Any(Now.Contains);

    public ImmutableArray<Term> Write(ImmutableArray<Term> state, Location location, Value value)
    {
        var changed = state.ToBuilder();
        Value content = location.Replace(Content(location.Root, state), value);
        foreach (
            (int position, Term term) in Layout[location.Root]
                .Terms()
                .Zip(content.Terms(), (variable, term) => (Now.IndexOf(variable), term))
        )
        {
            if (position >= 0)
                changed[position] = term;
        }
        return changed.ToImmutable();
    }
}

sealed record Template(Clause Clause, Term Term, bool IsStatic);

/// <param name="Term">For a node, it includes that the node is shared, and holds also for a private node of mine.</param>
/// <param name="Stated">The condition as the user wrote it.</param>
/// <param name="IsShared">For a node, that it is shared.</param>
sealed record GuardTemplate(Guard Guard, Term Term, Term Stated, Term IsShared);
