using RgCheck.Logic.Conditions;
using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>
/// Takes the quantifiers out of a formula. Each becomes a Boolean: where it may be false, a fresh witness refutes its
/// body, and where it may be true, it implies its body at chosen terms. Both follow from what a quantifier means, so
/// if the result is unsatisfiable, the formula is. A model of the result may be spurious.
/// The terms are the indices at which the formula reads the arrays that the body reads, and the threads. Instances
/// bring new indices, such as a thread's neighbours in a queue, which are tried in turn up to the given depth.
/// </summary>
sealed class Instantiation(Triggers triggers, ImmutableArray<Term> threads, Stage stage)
{
    const int MostInstances = 4000,
        MostIfThorough = 200,
        DeepestGoal = 16;

    readonly List<Term> facts = [];
    readonly List<(Term Witness, int Level)> witnesses = [];
    readonly List<Term> universals = [];
    readonly HashSet<(Term, bool)> visited = [];
    readonly HashSet<Term> scanned = [],
        original = [],
        opened = [],
        unopened = [];
    readonly HashSet<(Term, Term)> tried = [];
    readonly Dictionary<object, Uses> uses = [];
    readonly Queue<(Term Universal, Term Value)>[] due =
    [
        .. Enumerable.Range(0, stage.Depth + 1).Select(_ => new Queue<(Term, Term)>()),
    ];

    /// <param name="claims">Each with what is given for it alone.</param>
    public Grounded Ground(Term given, (Term Given, Term Goal)[] claims)
    {
        facts.Add(given);
        Term[] failures = [.. claims.Select(claim => Formula.And(claim.Given, Formula.Not(Open(claim.Goal))))];
        if (!given.HasQuantifier && !failures.Any(failure => failure.HasQuantifier))
            return new(given, failures, false);
        visited.UnionWith(opened.Except(unopened).Select(quantifier => (quantifier, false)));
        foreach (Term formula in failures.Prepend(given))
            Scan(formula, 0);
        foreach (Term formula in failures.Prepend(given))
            Visit(formula, true, 0);
        while (
            tried.Count < (stage.Thorough ? MostIfThorough : MostInstances)
            && Array.FindIndex(due, queue => queue.Count > 0) is >= 0 and var level
        )
        {
            (Term universal, Term value) = due[level].Dequeue();
            if (!tried.Add((universal, value)))
                continue;
            Term body = triggers.Instance(universal, value);
            facts.Add(Formula.Implies(universal, body));
            Scan(body, level + 1, onlyOriginal: Literals.IsLeaf(universal[0]));
            Visit(body, true, level + 1);
        }
        int named = 0;
        var ground = new Rewriter(term =>
            term.Op == Op.ForAll ? Term.Variable(FormattableString.Invariant($"quantifier#{named++}"), Sort.Bool)
            : term.HasQuantifier ? null
            : term
        );
        return new(
            ground.Rewrite(Formula.And(facts)),
            [.. failures.Select(ground.Rewrite)],
            due.Any(queue => queue.Count > 0)
        );
    }

    /// <summary>
    /// A goal that can fail just if this one can, with witnesses for its outer quantifiers. Only one goal need fail, and
    /// only one part of a conjunction, so those share their witnesses, and the instances at them.
    /// </summary>
    Term Open(Term goal, bool positive = true, string path = "", int depth = 0)
    {
        if (!goal.HasQuantifier)
            return goal;
        if (depth > DeepestGoal || !(goal.Op is Op.And or Op.Or or Op.Not || (goal.Op == Op.ForAll && positive)))
        {
            unopened.UnionWith(TermGraph.PostOrder([goal], part => part.HasQuantifier));
            return goal;
        }

        if (goal.Op != Op.ForAll)
        {
            bool needsAll =
                goal.Op == (positive ? Op.Or : Op.And) && goal.Arguments.Count(part => part.HasQuantifier) > 1;
            return TermGraph.Build(
                goal.Op,
                goal.Sort,
                [
                    .. goal.Arguments.Select(
                        (part, i) =>
                            Open(
                                part,
                                positive != (goal.Op == Op.Not),
                                needsAll ? FormattableString.Invariant($"{path}{i}.") : path,
                                depth + 1
                            )
                    ),
                ]
            );
        }

        Term witness = Term.Variable($"witness#{path}'", goal[0].Sort);
        if (!witnesses.Contains((witness, 0)))
            witnesses.Add((witness, 0));
        opened.Add(goal);
        return Formula.Or(goal, Open(triggers.Instance(goal, witness), true, path + "'", depth + 1));
    }

    Uses UsesOf(Table table)
    {
        object key = stage.Thorough ? (table.Variable.Name.Split('@')[0], table.Rank) : table;
        return uses.TryGetValue(key, out Uses? known) ? known : uses[key] = new();
    }

    /// <summary>Notes the indices in a new fact. A plain one that the formula itself has costs no depth, so it passes from state to state.</summary>
    void Scan(Term fact, int level, bool onlyOriginal = false)
    {
        foreach (
            Term term in TermGraph
                .PostOrder([fact], part => !scanned.Contains(part))
                .Where(part => onlyOriginal ? !scanned.Contains(part) : scanned.Add(part))
        )
        {
            if (
                term.Op is Op.Select or Op.Store
                && !triggers.IsOpen(term[1])
                && !(stage.OnlyNamed && triggers.IsFromTokens(term[1]))
            )
            {
                if (level == 0 && (stage.Flat || !TermGraph.PostOrder([term[1]]).Any(part => part.Op == Op.Select)))
                    original.Add(term[1]);
                if (original.Contains(term[1]) || !onlyOriginal)
                    NoteIndex(term, original.Contains(term[1]) ? 0 : level);
            }
            else if (term is { Op: Op.Equal, Arguments: [{ Sort.IsArray: true } a, var b] })
            {
                foreach (
                    (Table from, Table to) in triggers
                        .TablesOf(a)
                        .SelectMany(x =>
                            triggers.TablesOf(b).Where(y => y.Rank == x.Rank).SelectMany(y => new[] { (x, y), (y, x) })
                        )
                )
                    Watch(UsesOf(from), (index, at) => Note(UsesOf(to), index, at));
            }
        }
    }

    void NoteIndex(Term access, int level)
    {
        foreach (Table table in triggers.Indexed(access))
            Note(UsesOf(table), access[1], level);
    }

    void Note(Uses table, Term index, int level)
    {
        if (level > stage.Depth || (table.Levels.TryGetValue(index, out int known) && known <= level))
            return;
        table.Levels[index] = level;
        foreach (Action<Term, int> watcher in table.Watchers.ToList())
            watcher(index, level);
    }

    static void Watch(Uses table, Action<Term, int> watcher)
    {
        table.Watchers.Add(watcher);
        foreach (KeyValuePair<Term, int> use in table.Levels.ToList())
            watcher(use.Key, use.Value);
    }

    void Try(Term universal, Term candidate, int level)
    {
        if (level <= stage.Depth)
            due[level]
                .Enqueue((universal, universal[0].Range is { } range ? Arithmetic.Wrap(candidate, range) : candidate));
    }

    void Register(Term universal)
    {
        (Term variable, Pattern pattern) = (universal[0], triggers.Of(universal));
        foreach ((Table table, Term index) in pattern.Indices)
            Watch(UsesOf(table), (used, level) => Try(universal, triggers.Solve(index, variable, used) ?? used, level));
        Term one = Arithmetic.Number(1);
        IEnumerable<Term> bounds =
            stage.Thorough && !Literals.IsLeaf(variable)
                ? pattern.Bounds.SelectMany(bound =>
                    new[] { bound, Arithmetic.Add(bound, one), Arithmetic.Subtract(bound, one) }
                )
                : [];
        foreach (
            Term candidate in pattern
                .Equated.Concat(bounds)
                .Concat(MayBeAThread(universal) && (!stage.OnlyNamed || pattern.Indices.IsEmpty) ? threads : [])
        )
            Try(universal, candidate, 0);
        universals.Add(universal);
        foreach ((Term witness, int level) in witnesses.Where(each => Suits(universal, each.Witness)))
            Try(universal, witness, level);
    }

    // What ownership says of an array's elements matters only at indices in use.
    static bool MayBeAThread(Term universal) =>
        universal[0] != Literals.Element && universal[0].Range is { } range && range.High <= uint.MaxValue;

    bool Suits(Term universal, Term witness) =>
        triggers.Of(universal).Indices.IsEmpty || (MayBeAThread(universal) && witness.Range?.High <= uint.MaxValue);

    /// <summary>Finds the quantifiers whose truth, or falsehood, could help to satisfy the formula.</summary>
    void Visit(Term root, bool wanted, int level)
    {
        var stack = new Stack<(Term Term, bool Positive)>([(root, wanted)]);
        while (stack.Count > 0)
        {
            (Term term, bool positive) = stack.Pop();
            if (!term.HasQuantifier || !visited.Add((term, positive)))
                continue;
            if (term.Op == Op.ForAll && positive)
                Register(term);
            else if (term.Op == Op.ForAll)
                stack.Push((Refute(term, level), false));
            else
            {
                foreach (Term part in term.Arguments)
                {
                    if (term.Op != Op.Not)
                        stack.Push((part, positive));
                    if (term.Op is not (Op.And or Op.Or))
                        stack.Push((part, !positive));
                }
            }
        }
    }

    Term Refute(Term quantifier, int level)
    {
        Term witness = Term.Variable(FormattableString.Invariant($"witness#{witnesses.Count}"), quantifier[0].Sort),
            body = triggers.Instance(quantifier, witness);
        witnesses.Add((witness, level));
        facts.Add(Formula.Or(quantifier, Formula.Not(body)));
        Scan(body, level);
        foreach (Term universal in universals.Where(universal => Suits(universal, witness)))
            Try(universal, witness, level);
        return body;
    }

    /// <summary>The indices at which one table is read, each with the depth at which it appeared, and who wants to hear of more.</summary>
    sealed class Uses
    {
        public Dictionary<Term, int> Levels { get; } = [];

        public List<Action<Term, int>> Watchers { get; } = [];
    }
}

/// <summary>A batch with no quantifiers. A claim holds if its failure cannot be true together with the facts.</summary>
/// <param name="IsCutShort">Whether instances were left out for their number.</param>
sealed record Grounded(Term Facts, Term[] Failures, bool IsCutShort);
