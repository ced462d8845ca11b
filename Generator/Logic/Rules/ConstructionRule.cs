using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A constructor runs alone on fields that start at their defaults, and ends with the invariants. What it leaves in
/// readonly fields, and in arrays that nothing writes later, holds for ever, so every method may assume it.
/// </summary>
static class ConstructionRule
{
    /// <summary>Extends the world with the static fields, or with those of an instance.</summary>
    public static World Construct(PlanBuilder plan, World outer, IReadOnlyList<Method> constructors, bool statics)
    {
        Field[] fields = [.. plan.Type.Fields.Where(field => field.IsStatic == statics)];
        Term chosen = plan.Fresh("constructor", Sort.Within(new(0, Math.Max(0, constructors.Count - 1))));
        PathState blank = fields.Aggregate(PathState.Start with { Facts = outer.Background }, (path, field) =>
            path.Set(new FieldRoot(field), Value.Default(field.Type))
        );
        ImplicitRoot[] implicitRoots = [.. ImplicitState.Roots(plan, statics)];
        blank = implicitRoots.Aggregate(blank, (path, root) => path.Set(root, ImplicitState.Blank(plan, root)));
        // What the constructor knows of its own thread says nothing about the threads that call the methods.
        Term creator = plan.Fresh("creator", plan.Me.Sort);
        List<PathState> ends = [];
        foreach (Method constructor in constructors)
        {
            var walk = new Walk(plan, outer with { Thread = creator }, constructor.Procedure)
            {
                Constructs = true,
                IsStatic = statics,

                Path = blank.Where(Formula.Equal(chosen, Arithmetic.Number(ends.Count))),
            };
            PathState end = PathState.Join(ContractRule.Prove(walk, constructor).Returned);
            foreach (
                BookRoot holders in implicitRoots
                    .OfType<BookRoot>()
                    .Where(root => root.Book == Book.Holders && !end.IsDead)
            )
            {
                plan.Prove(
                    new(
                        Rule.Postcondition,
                        $"'{constructor.Procedure.Name}' may return while it holds a lock",
                        constructor.Procedure.Span
                    ),
                    "the locking",
                    end.Given,
                    Formula.Equal(
                        Formula.Select(end.Private[holders].AsTerm(), plan.Fresh("gate", Sort.Unbounded)),
                        Arithmetic.Zero
                    )
                );
            }
            plan.Routines[constructor] = walk.Events.ToRoutine(outer, constructor, plan.MixesInstances);
            plan.Covers.Add(
                new(
                    new(
                        Rule.Vacuous,
                        $"'{constructor.Procedure.Name}' never returns, so nothing is checked",
                        constructor.Procedure.Span
                    ),
                    Formula.True,
                    end.Given
                )
            );
            ends.Add(end);
        }
        PathState built = PathState.Join(ends);
        if (built.IsDead)
            built = blank with { Guard = Formula.False, Shared = outer.Now };

        var layout = new Layout(plan, outer, built);
        foreach (Field field in fields)
            layout.Publish(field);
        foreach (ImplicitRoot root in implicitRoots)
            layout.Publish(root);
        World world = Clauses.Extend(
            plan,
            layout.World with
            {
                Background = Recency.OfConstruction(Formula.And(built.Facts, built.Guard, layout.Definitions)),
                Initial = layout.Initial,
            },
            outer,
            statics
        );
        foreach ((string literal, Term holds) in world.Guesses.Skip(outer.Guesses.Length))
            plan.Guess(literal, Formula.And(built.Given, layout.Definitions), world.In(layout.Initial)(holds));
        foreach (
            (Method constructor, PathState end) in constructors.Zip(ends, (constructor, end) => (constructor, end))
        )
        {
            foreach (Template invariant in world.Invariants.Skip(outer.Invariants.Length))
            {
                Clause clause = invariant.Clause;
                plan.Prove(
                    new(
                        Rule.Invariant,
                        $"the invariant '{clause.Text}' (line {clause.Span.Line}) may not hold after '{constructor.Procedure.Name}'",
                        constructor.Procedure.Span,
                        clause.Span
                    ),
                    $"the invariant on line {clause.Span.Line}",
                    Formula.And(
                        end.Given,
                        layout.Definitions,
                        world.In(layout.Initial)(Formula.And(world.Axioms.Concat(world.Shapes)))
                    ),
                    world.In(layout.Initial)(invariant.Term)
                );
            }
        }
        return world;
    }
}
