using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Arithmetic;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>Guesses about an array that a constructor fills with new objects, as with locks: that none is missing, and that no two are the same.</summary>
static class ReferenceArrays
{
    static readonly Term Second = Term.Variable("second@bound", Literals.Element.Sort);

    public static DataType? ElementOf(ArrayRoot array) =>
        ((array.Owner?.Type ?? (array.Site as Local)?.Type) as ArrayType)?.Element
            is (ObjectType { Heap: null } or StructType { IsLayer: true })
                and var element
            ? element
            : null;

    public static Term Filled(Value content, Term end) =>
        Select(content.Terms().First(), Literals.Element) is var element && content is Scalar or Composite
            ? ForAll(
                Literals.Element,
                Implies(
                    And(AtMost(Zero, Literals.Element), Less(Literals.Element, end)),
                    element.Sort.IsBool ? element : Not(Equal(element, Zero))
                )
            )
            : True;

    public static Term Distinct(Value content) =>
        content is not Scalar { Term: var table }
            ? True
            : ForAll(
                Literals.Element,
                ForAll(
                    Second,
                    Or(
                        Equal(Literals.Element, Second),
                        Equal(Select(table, Second), Zero),
                        Not(Equal(Select(table, Literals.Element), Select(table, Second)))
                    )
                )
            );

    /// <summary>For the arrays that never change after construction.</summary>
    /// <returns>Each as it is proved, and as it is used.</returns>
    public static IEnumerable<(Term Proved, Term Used)> Guesses(PlanBuilder plan, World world, World outer)
    {
        foreach (
            ArrayRoot array in plan
                .Type.Fields.Select(field => new FieldRoot(field))
                .Where(root => world.Layout.ContainsKey(root) && !outer.Layout.ContainsKey(root))
                .SelectMany(root => (world.Layout[root] as Pointer)?.Options ?? [])
                .Select(option => option.Target.Root)
                .OfType<ArrayRoot>()
                .Where(array =>
                    ElementOf(array) is not null && !world.Now.Contains(world.Layout[array].Terms().First())
                )
        )
        {
            Value content = world.Layout[array];
            if (Filled(content, array.Length) is { IsTrue: false } filled)
                yield return (filled, filled);

            // Distinct elements have an inverse, and that needs one instance for each index, not one for each pair.
            if (
                plan.Knowledge.Knows(Fact.ArrayHoldsLocks, array.Key)
                && Select(content.AsTerm(), Literals.Element) is var element
            )
                yield return (
                    Distinct(content),
                    ForAll(
                        Literals.Element,
                        Or(
                            Equal(element, Zero),
                            Equal(Select(plan.Fresh("index of", Sort.Unbounded.Array()), element), Literals.Element)
                        )
                    )
                );
            foreach (
                Term other in plan.Knowledge.Knows(Fact.ArrayHoldsLocks, array.Key) ? Objects(plan, world.Layout) : []
            )
                yield return (Lacks(content, other), Lacks(content, other));
        }
    }

    public static Term Lacks(Value content, Term other) =>
        content is Scalar { Term: var table }
            ? ForAll(Literals.Element, Or(Equal(other, Zero), Not(Equal(Select(table, Literals.Element), other))))
            : True;

    /// <summary>What the readonly fields refer to.</summary>
    public static IEnumerable<Term> Objects(PlanBuilder plan, ImmutableDictionary<Root, Value> contents) =>
        plan
            .Type.Fields.Where(field => field is { IsReadOnly: true, Type: ObjectType { Heap: null } })
            .Select(field => contents.GetValueOrDefault(new FieldRoot(field)))
            .OfType<Scalar>()
            .Select(each => each.Term);

    public static void NoteLock(Walk walk, Term gate)
    {
        foreach (
            ArrayRoot array in walk.World.Layout.Keys.OfType<ArrayRoot>().Where(array => ElementOf(array) is ObjectType)
        )
        {
            if (
                TermGraph
                    .PostOrder([gate])
                    .Any(part => part.Op == Op.Select && part[0] == walk.World.Layout[array].AsTerm())
            )
                walk.Plan.Knowledge.Learn(Fact.ArrayHoldsLocks, array.Key);
        }
    }

    /// <summary>That a new object is in none of the arrays being filled.</summary>
    public static Term IsNew(Walk walk, Term created) =>
        And(
            walk.Path.Private.Where(cell =>
                    cell.Key is ArrayRoot array && ElementOf(array) is ObjectType && cell.Value is Scalar
                )
                .OrderBy(cell => ((ArrayRoot)cell.Key).Number)
                .Select(cell =>
                    ForAll(Literals.Element, Not(Equal(Select(cell.Value.AsTerm(), Literals.Element), created)))
                )
        );
}
