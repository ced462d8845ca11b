using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A variable passed by reference is taken to be the caller's own. If the method accesses it atomically anywhere, other
/// threads use it too, and it is foreign everywhere. Either way it may overlap another such argument, or a part of foreign
/// memory, so a store to one of those may change it.
/// </summary>
static class CallerVariables
{
    /// <summary>Whether other threads may use the variable of this access.</summary>
    public static bool IsShared(Walk walk, Use use) =>
        use.Location.Root is ArgumentRoot root
        && walk.IsReal(use.Origin)
        && (use.Strength >= Strength.Relaxed || walk.Plan.Border.IsUsedAtomically(root.Parameter));

    /// <summary>After code that may have stored anything in foreign memory.</summary>
    public static void MayHaveChanged(Walk walk)
    {
        NoteForeignWrite(walk);
        foreach (ArgumentRoot root in Roots(walk))
            walk.Set(root, walk.Plan.Fresh(root.Parameter.Name, TypeOf(root)));
    }

    /// <summary>After a store to foreign memory or to one of the variables.</summary>
    public static void MayHaveChanged(Walk walk, Use store, Value written)
    {
        if (store.Location.Root is not ArgumentRoot || IsShared(walk, store))
            NoteForeignWrite(walk);

        (Value Value, DataType Type)[] parts = [.. written.Leaves(store.Type)];
        foreach (ArgumentRoot root in Roots(walk).Where(root => root != store.Location.Root))
            walk.Set(root, Overlay(walk, walk.Path.Private[root], TypeOf(root), parts));
    }

    static void NoteForeignWrite(Walk walk) =>
        walk.Plan.Knowledge.Learn(Fact.MethodWritesForeign, walk.Frame.Stack().Last().Procedure);

    static ArgumentRoot[] Roots(Walk walk) =>
        [.. walk.Path.Private.Keys.OfType<ArgumentRoot>().OrderBy(root => root.Parameter.Name, StringComparer.Ordinal)];

    static DataType TypeOf(ArgumentRoot root) => ((ByRefType)root.Parameter.Type).Target;

    /// <summary>Each part of the old value stays, or becomes a written part that can lie there.</summary>
    static Value Overlay(Walk walk, Value old, DataType type, (Value Value, DataType Type)[] written)
    {
        if (type is StructType whole)
        {
            ImmutableArray<Value> fields = ((Composite)old).Fields;
            return new Composite([
                .. whole.Fields.Select(each => Overlay(walk, fields[each.Position], each.Type, written)),
            ]);
        }

        Value result = old;
        foreach ((Value part, DataType partType) in written)
        {
            if (IsSameKind(type, partType))
                result = Value.Choose(walk.Plan.Fresh("aliased", Sort.Bool), part, result);
            else if (MayHoldAnything(type) || MayHoldAnything(partType))
                return walk.Plan.Fresh("any", type);
        }

        return result;
    }

    // References of different types can name one variable through a type parameter, or through array covariance.
    static bool IsSameKind(DataType one, DataType other) =>
        one == other
        || (one is ObjectType or ArrayType && other is ObjectType or ArrayType)
        || (one is PointerType && other is PointerType);

    /// <summary>A type parameter can be any type, and a struct whose fields are unknown can hold any.</summary>
    static bool MayHoldAnything(DataType type) => type is OpaqueType { IsWide: true };
}
