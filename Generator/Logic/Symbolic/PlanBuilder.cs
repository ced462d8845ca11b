using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>Collects one pass's plan, and hands out the names and numbers in it.</summary>
sealed class PlanBuilder(CheckedType type, Rules.Border border, Knowledge knowledge)
{
    readonly Dictionary<Term, int> numbers = [];
    readonly HashSet<string> sections = [];
    int counter;

    public CheckedType Type => type;

    public Rules.Border Border => border;

    public Knowledge Knowledge => knowledge;

    public Term Me { get; } = Thread("Me", type);

    /// <summary>Any thread; where it matters, a condition says that it is not <see cref="Me"/>.</summary>
    public Term Other { get; } = Thread("other", type);

    public Term This { get; } = Term.Variable("this", Value.NotNull);

    /// <summary>The methods that get a routine, in the plan's order.</summary>
    public ImmutableArray<Method> Methods { get; } = [.. type.Methods, .. type.Constructors];

    /// <summary>Whether instances share changing statics. A thread's calls on other instances then count too.</summary>
    public bool MixesInstances { get; set; }

    /// <summary>The integers that are known to be addresses, each with its heap.</summary>
    public Dictionary<Term, Heap> Addresses { get; } = [];

    /// <summary>The objects that constructors make, each with the place that makes it.</summary>
    public Dictionary<Term, Local> Objects { get; } = [];

    public string Section { get; private set; } = "";

    /// <summary>Those of this section, oldest first.</summary>
    public List<Term> Variables { get; private set; } = [];

    public Rules.Progress Progress { get; } = new(type, knowledge);

    public int Work { get; set; }

    public List<Finding> Findings { get; } = [];

    public List<Condition> Conditions { get; } = [];

    public List<Cover> Covers { get; } = [];

    public List<Lemma> Lemmas { get; } = [];

    public List<Lemma> Transitivity { get; } = [];

    public List<Past> Pasts { get; } = [];

    public Dictionary<Method, Routine> Routines { get; } = [];

    public int NextId() => ++counter;

    /// <summary>Variables are numbered within a method, so that an edit to one leaves the formulas of the others as they were.</summary>
    public void BeginSection(Method method)
    {
        for (Section = method.Procedure.Name + "@"; !sections.Add(Section); )
            Section = "'" + Section;
        Variables = [];
    }

    public int NumberOf(Term term) =>
        numbers.TryGetValue(term, out int number) ? number : numbers[term] = numbers.Count;

    public Term Fresh(string name, Sort sort)
    {
        Variables.Add(
            Term.Variable(FormattableString.Invariant($"{name.Split('@')[0]}@{Section}{Variables.Count + 1}"), sort)
        );
        return Variables[^1];
    }

    public Value Fresh(string name, DataType dataType) => Value.Build(dataType, name, Fresh);

    public ImmutableArray<Term> FreshState(World world) =>
        [.. world.Now.Select(variable => Fresh(variable.Name, variable.Sort))];

    public void Prove(Finding failure, string claim, Term given, Term goal, string? section = null) =>
        Conditions.Add(new(failure, claim, section ?? Section, goal.IsTrue ? Formula.True : given, goal));

    public void Guess(string literal, Term given, Term goal) =>
        Lemmas.Add(new(literal, Section, goal.IsTrue ? Formula.True : given, goal));

    /// <summary>The literal of a lemma that holds unless a guess with that literal fails.</summary>
    public Term Lemma(string literal)
    {
        Lemmas.Add(new(literal, "", Formula.True, Formula.True));
        return Literals.AsTerm(literal);
    }

    public ProofPlan Finish(Subject subject) =>
        new(
            subject with
            {
                Progress = Progress.Describe(),
            },
            [.. Findings.Distinct()],
            [.. Conditions.Distinct()],
            [.. Covers.Distinct()],
            [.. Lemmas.Distinct()],
            [
                Me,
                Other,
                .. Enumerable.Range(0, type.Threads is <= 4 and var few ? few : 0).Select(id => Arithmetic.Number(id)),
            ],
            [.. Transitivity],
            [.. Pasts],
            [.. Methods.Select(method => Routines[method])],
            type.Requirements
        );

    static Term Thread(string name, CheckedType type) =>
        Term.Variable(name, Sort.Within(new(0, (type.Threads ?? int.MaxValue) - 1)));
}
