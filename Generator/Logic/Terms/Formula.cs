namespace RgCheck.Logic.Terms;

/// <summary>Builds connectives, comparisons and array terms, deciding at once what needs no solver.</summary>
public static class Formula
{
    const int DeepestLook = 5;

    public static Term True { get; } = new(Op.Constant, Sort.Bool, [], value: 1);

    public static Term False { get; } = new(Op.Constant, Sort.Bool, [], value: 0);

    public static Term Truth(bool value) => value ? True : False;

    public static Term Not(Term term) =>
        term.IsConstant ? Truth(term.IsFalse)
        : term.Op == Op.Not ? term[0]
        : new(Op.Not, Sort.Bool, [term]);

    public static Term And(params IEnumerable<Term> terms) => Connect(Op.And, True, terms);

    public static Term Or(params IEnumerable<Term> terms) => Connect(Op.Or, False, terms);

    public static Term Implies(Term premise, Term conclusion) => Or(Not(premise), conclusion);

    public static Term Ite(Term condition, Term then, Term otherwise)
    {
        if (condition.IsConstant || then == otherwise)
            return condition.IsFalse ? otherwise : then;
        if (then.Sort == Sort.Bool && then.IsConstant)
            return then.IsTrue ? Or(condition, otherwise) : And(Not(condition), otherwise);
        if (then.Sort == Sort.Bool && otherwise.IsConstant)
            return otherwise.IsTrue ? Implies(condition, then) : And(condition, then);
        return new(
            Op.Ite,
            then.Sort with
            {
                Range = Interval.Hull(then.Range, otherwise.Range),
            },
            [condition, then, otherwise]
        );
    }

    public static Term Equal(Term left, Term right)
    {
        if (left == right)
            return True;
        if (left.Sort == Sort.Bool && (left.IsConstant || right.IsConstant))
            return left.IsConstant ? (left.IsTrue ? right : Not(right)) : Equal(right, left);
        return !left.Sort.IsArray && Apart(left, right) ? False : new(Op.Equal, Sort.Bool, [left, right]);
    }

    public static Term AtMost(Term left, Term right) =>
        left == right || left.Range?.High <= right.Range?.Low ? True
        : left.Range?.Low > right.Range?.High ? False
        : new(Op.AtMost, Sort.Bool, [left, right]);

    public static Term Less(Term left, Term right) => Not(AtMost(right, left));

    public static Term InRange(Term value, Interval range) =>
        And(AtMost(Arithmetic.Number(range.Low), value), AtMost(value, Arithmetic.Number(range.High)));

    public static Term Select(Term array, Term index)
    {
        while (array.Op == Op.Store && Apart(array[1], index))
            array = array[0];
        return Written(array, index, DeepestLook) ?? new(Op.Select, array.Sort.Element(), [array, index]);
    }

    /// <summary>The value must lie in the range of the array's elements.</summary>
    public static Term Store(Term array, Term index, Term value) => new(Op.Store, array.Sort, [array, index, value]);

    public static Term Fill(Sort element, Term value) => new(Op.Fill, element.Array(), [value]);

    /// <summary>The variable ranges over its sort's range, which is never empty.</summary>
    public static Term ForAll(Term variable, Term body) =>
        body.IsConstant ? body : new(Op.ForAll, Sort.Bool, [variable, body]);

    /// <summary>The parts of nested conjunctions, each once.</summary>
    public static List<Term> Flatten(Term term) =>
        [.. TermGraph.PostOrder([term], part => part.Op == Op.And).Where(part => part.Op != Op.And)];

    /// <summary>Parts whose conjunction is the term, as small as its shape shows.</summary>
    public static IEnumerable<Term> Conjuncts(Term term) =>
        term.Op switch
        {
            Op.And => term.Arguments.SelectMany(Conjuncts),
            Op.Or when term.Arguments.Length == 2 => Conjuncts(term[1]).Select(part => Or(term[0], part)),
            Op.Ite => Conjuncts(And(Implies(term[0], term[1]), Or(term[0], term[2]))),
            Op.ForAll => Conjuncts(term[1]).Select(part => ForAll(term[0], part)),
            _ => [term],
        };

    /// <summary>What the array holds at the index, if its last few stores and joins all agree on that.</summary>
    static Term? Written(Term array, Term index, int depth) =>
        array.Op switch
        {
            Op.Fill => array[0],
            Op.Store when array[1] == index => array[2],
            _ when depth == 0 => null,
            Op.Store => Written(array[0], index, depth - 1) is { } older
            && (older == array[2] || Apart(array[1], index))
                ? older
                : null,
            Op.Ite => Written(array[1], index, depth - 1) is { } then && then == Written(array[2], index, depth - 1)
                ? then
                : null,
            _ => null,
        };

    static bool Apart(Term a, Term b) => a.Range?.High < b.Range?.Low || b.Range?.High < a.Range?.Low;

    static Term Connect(Op op, Term neutral, IEnumerable<Term> terms)
    {
        var parts = ImmutableArray.CreateBuilder<Term>();
        foreach (Term term in terms)
        {
            if (term == neutral || (parts.Count <= 8 && parts.Contains(term)))
                continue;
            if (term.IsConstant || (parts.Count == 1 && Opposite(parts[0], term)))
                return Not(neutral);
            parts.Add(term);
        }
        return parts.Count switch
        {
            0 => neutral,
            1 => parts[0],
            2 when op == Op.Or && Rejoins(parts[0], parts[1]) => parts[0][0],
            _ => new(op, Sort.Bool, parts.ToImmutable()),
        };
    }

    static bool Opposite(Term a, Term b) => (a.Op == Op.Not && a[0] == b) || (b.Op == Op.Not && b[0] == a);

    // The two sides of a branch meet again: (g and c) or (g and not c) is g.
    static bool Rejoins(Term a, Term b) =>
        a is { Op: Op.And, Arguments.Length: 2 }
        && b is { Op: Op.And, Arguments.Length: 2 }
        && a[0] == b[0]
        && Opposite(a[1], b[1]);
}
