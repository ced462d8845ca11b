using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>
/// A variable passed by reference is taken to be the caller's own, unless the method accesses it atomically. It may
/// still be one with another such argument, or with a part of foreign memory, so a store to either may change it.
/// </summary>
static class CallerVariables
{
    /// <param name="written">Null if it is not known what was stored.</param>
    public static void MayHaveChanged(Walk walk, Root? except, Value? written)
    {
        if (except is null)
            walk.Plan.Knowledge.Learn(Fact.MethodWritesForeign, walk.Frame.Stack().Last().Procedure);
        foreach (
            ArgumentRoot root in walk
                .Path.Private.Keys.OfType<ArgumentRoot>()
                .Where(root => root != except)
                .OrderBy(root => root.Parameter.Name, StringComparer.Ordinal)
        )
        {
            Value any = walk.Plan.Fresh(root.Parameter.Name, ((ByRefType)root.Parameter.Type).Target);
            walk.Set(
                root,
                written is null
                    ? any
                    : walk
                        .Path.Private[root]
                        .Zip(any, (old, kind) =>
                            new Scalar(
                                written
                                    .Terms()
                                    .Where(part => Fits(part, kind.AsTerm().Sort))
                                    .Aggregate(old.AsTerm(), (rest, part) =>
                                        Formula.Ite(
                                            walk.Plan.Fresh("aliased", Sort.Bool),
                                            kind.AsTerm().Range is { } range ? Arithmetic.Wrap(part, range) : part,
                                            rest
                                        )
                                    )
                            )
                        )
            );
        }
    }

    // A term's range is no proof of its type, so only one that cannot fit is ruled out.
    static bool Fits(Term value, Sort sort) =>
        value.Sort.IsBool == sort.IsBool
        && !(value.Range?.Low > sort.Range?.High || value.Range?.High < sort.Range?.Low);
}
