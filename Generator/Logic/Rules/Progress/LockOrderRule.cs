using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// In a deadlock each thread waits for a lock that the next one holds. Lemmas find which names are ever taken under which,
/// and no such order may be a circle; within one array, the indices all go one way. Lower layers never call upward.
/// The scheduler may take the CPU at any time that preemption is on, so a lock that is taken with it off is never held with it on.
/// </summary>
static class LockOrderRule
{
    public static void NoteName(Walk walk, Use use, Value value)
    {
        if (
            use.Type is ObjectType
            && use.Location.Path is null
            && Ownership.FieldOf(use.Location) is { IsReadOnly: true } field
            && value is Scalar { Term: var reference }
        )
            walk.Names[reference] = (field, use.Location.Index);
    }

    public static void Take(Walk walk, LockOperation operation, Term gate)
    {
        if (!walk.Proves || !LockRule.Books(walk, operation.Kind).Any(walk.IsShared))
            return;
        PathState start = walk.Path;
        if (LockName.Of(walk, operation.Kind, gate) is var (name, index))
        {
            // Entering a monitor again never waits.
            walk.Path = start.Where(
                operation.Kind < LockKind.Contract ? Not(LockRule.Holds(walk, operation.Kind, gate)) : True
            );
            Take(walk, name, index, operation.Origin);
            if (
                walk.ProvesProgress
                && name.Field is { IsStatic: false }
                && DiffersFromStatics(walk, gate) is { IsTrue: false } differs
            )
                Prove(
                    walk,
                    operation.Origin,
                    $"'{operation.Origin.Text}' may also be in a static field, and so have another place in the order of locks",
                    differs
                );
        }
        else if (gate is { Op: Op.Ite, Arguments: [var condition, var then, var otherwise] })
        {
            foreach ((Term when, Term chosen) in new[] { (condition, then), (Not(condition), otherwise) })
            {
                walk.Path = start.Where(when);
                Take(walk, operation, chosen);
            }
        }
        else if (
            walk.ProvesProgress
            && (!walk.Constructs || Names(walk).Any(each => each.Field?.IsStatic == true))
            && gate != Arithmetic.Zero
        )
            Prove(
                walk,
                operation.Origin,
                $"'{operation.Origin.Text}' has no place in the order of locks; keep it in a readonly field, or in an array that never changes",
                False
            );
        walk.Path = start;
    }

    /// <summary>A lower layer may have locks of its own, which preemption concerns too.</summary>
    public static void CallLayer(Walk walk, Location layer, Origin origin)
    {
        if (
            walk.ProvesProgress
            && Names(walk).Contains(LockName.Cpus)
            && new LockName(Ownership.FieldOf(layer), LockKind.Contract) is var name
        )
        {
            walk.Plan.Guess(
                NeverUnder(walk.Plan, LockName.Cpus, name).Name,
                walk.Path.Given,
                HoldsNone(walk, LockName.Cpus)
            );
            CheckPreemption(walk, name, origin);
        }
    }

    public static void GiveUp(Walk walk, LockOperation operation)
    {
        foreach (LockName name in Names(walk).Where(name => operation.Kind == LockKind.Cpu && name != LockName.Cpus))
            Prove(
                walk,
                operation.Origin,
                $"preemption is turned on while {name} may be held, which is also taken with preemption off",
                Or(HoldsNone(walk, name), NeverUnder(walk.Plan, LockName.Cpus, name))
            );
    }

    static void Take(Walk walk, LockName name, Term? index, Origin origin)
    {
        PlanBuilder plan = walk.Plan;
        plan.Knowledge.Learn(Fact.LockIsTaken, plan.Knowledge, name);
        LockName[] names = Names(walk);
        Term[] leadsTo = Reach(plan, names, name);
        foreach ((LockName held, int i) in names.Select((held, i) => (held, i)).Where(each => each.held != name))
        {
            Term free = HoldsNone(walk, held);
            if (IsAgainstLevels(held, name))
                Prove(
                    walk,
                    origin,
                    $"{name} has level {name.Field!.Level}, and is taken while {held}, of level {held.Field!.Level}, may be held",
                    free
                );
            else
            {
                plan.Guess(NeverUnder(plan, held, name).Name, walk.Path.Given, free);
                if (held != LockName.Cpus)
                    Prove(
                        walk,
                        origin,
                        $"{name} is taken while {held} may be held, and elsewhere they are taken the other way round",
                        Or(Not(leadsTo[i]), free)
                    );
            }
        }
        if (name != LockName.Cpus && names.Contains(LockName.Cpus))
            CheckPreemption(walk, name, origin);
        if (index is null)
            return;
        Term falling = plan.Lemma(Literals.Inferred($"falling.{plan.Knowledge.Rank(name)}"));
        plan.Guess(falling.Name, walk.Path.Given, HoldsNone(walk, name, other => Less(other, index)));
        Prove(
            walk,
            origin,
            $"'{origin.Text}' is taken while a lock with a higher index may be held; take the locks of an array in the order of their indices",
            Or(falling, HoldsNone(walk, name, other => Less(index, other)))
        );
    }

    static Term DiffersFromStatics(Walk walk, Term gate) =>
        And(
            walk.Plan.Type.Fields.Where(field =>
                    field is { IsStatic: true, IsReadOnly: true, Type: ObjectType or ArrayType { Element: ObjectType } }
                )
                .Select(field =>
                    walk.World.Layout[new FieldRoot(field)] is Pointer arrays
                        ? And(
                            arrays
                                .Options.Select(option => option.Target.Root)
                                .OfType<ArrayRoot>()
                                .Select(array => ReferenceArrays.Lacks(walk.World.Layout[array], gate))
                        )
                        : Not(Equal(walk.World.Layout[new FieldRoot(field)].AsTerm(), gate))
                )
        );

    static void CheckPreemption(Walk walk, LockName name, Origin origin) =>
        Prove(
            walk,
            origin,
            $"{name} is taken with preemption on, and elsewhere with it off, where a CPU could spin for ever on the process that it preempted",
            Or(NeverUnder(walk.Plan, LockName.Cpus, name), Not(HoldsNone(walk, LockName.Cpus)))
        );

    /// <summary>For each name, that it may be taken under the first, however indirectly.</summary>
    static Term[] Reach(PlanBuilder plan, LockName[] names, LockName first)
    {
        Term[,] under = new Term[names.Length, names.Length];
        foreach ((int i, int j) in names.SelectMany((_, i) => names.Select((_, j) => (i, j))))
            under[i, j] =
                i == j || IsAgainstLevels(names[i], names[j]) ? False : Not(NeverUnder(plan, names[i], names[j]));
        return names.Aggregate(names.Select(name => Truth(name == first)).ToArray(), (reached, _) =>
            [.. reached.Select((known, j) => Or(known, Or(reached.Select((from, i) => And(from, under[i, j])))))]
        );
    }

    static bool IsAgainstLevels(LockName held, LockName taken) => held.Field?.Level >= taken.Field?.Level;

    static Term HoldsNone(Walk walk, LockName name, Func<Term, Term>? among = null) =>
        name == LockName.Cpus
            ? LockRule.HoldsNone(walk.World, walk.Path.Shared, LockKind.Cpu)
            : name.In(walk.Plan, walk.World) switch
            {
                Scalar gate when !name.IsArray => Not(LockRule.Holds(walk, name.Kind, gate.Term)),
                Pointer arrays => And(
                    arrays
                        .Options.Select(option => option.Target.Root)
                        .OfType<ArrayRoot>()
                        .Select(array =>
                            ForAll(
                                Literals.Element,
                                Implies(
                                    And(
                                        AtMost(Arithmetic.Zero, Literals.Element),
                                        Less(Literals.Element, array.Length),
                                        among?.Invoke(Literals.Element) ?? True
                                    ),
                                    Not(
                                        LockRule.Holds(
                                            walk,
                                            name.Kind,
                                            Select(walk.World.Layout[array].AsTerm(), Literals.Element)
                                        )
                                    )
                                )
                            )
                        )
                ),
                _ => True,
            };

    static LockName[] Names(Walk walk) =>
        [.. walk.Plan.Knowledge.About<LockName>(Fact.LockIsTaken, walk.Plan.Knowledge)];

    static Term NeverUnder(PlanBuilder plan, LockName held, LockName taken)
    {
        string Key(LockName name) =>
            FormattableString.Invariant(
                $"{name.Kind}{(name.Field is null ? -1 : plan.Type.Fields.IndexOf(name.Field))}"
            );
        return plan.Lemma(Literals.Inferred($"under.{Key(held)}.{Key(taken)}"));
    }

    static void Prove(Walk walk, Origin origin, string fault, Term goal) =>
        walk.Prove(new(Rule.LockOrder, fault, origin.Span), $"the order of locks on line {origin.Span.Line}", goal);
}
