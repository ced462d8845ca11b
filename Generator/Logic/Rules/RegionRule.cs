using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;
using static RgCheck.Logic.Terms.Formula;

namespace RgCheck.Logic.Rules;

/// <summary>
/// Each thread's region, and each local that a specification names, is copied to ghost state in the step that sets it.
/// Only the thread writes its own entries, which joins its rely for free. Between calls it is in no region.
/// </summary>
static class RegionRule
{
    static readonly BookRoot Regions = new(Book.Regions, "region", DataType.Index);

    public static Term IsAt(Walk walk, IsAt query, Origin origin)
    {
        RequireSet(
            walk,
            query.Region,
            origin,
            $"no statement At(\"{query.Region}\") in this type starts such a region"
        );
        return Equal(
            Select(walk.Read(Regions, origin).AsTerm(), walk.TermOf(query.Thread)),
            Number(walk, query.Region)
        );
    }

    public static Value LocalOf(Walk walk, LocalOf query, DataType type, Origin origin)
    {
        BookRoot copies = Copies(query.Name, type);
        RequireSet(walk, copies, origin, $"no method of this type sets a local named '{query.Name}' of this type");
        return new Location(copies, walk.TermOf(query.Thread)).Within(walk.Read(copies, origin));
    }

    public static void Mark(Walk walk, Mark mark)
    {
        if (walk.Constructs || !walk.Plan.Type.IsVerified)
            return;
        Show(walk, mark.Origin);
        walk.Plan.Knowledge.Learn(Fact.NameIsSet, mark.Region);
        walk.Plan.Knowledge.Learn(Fact.ProcedureHasRegions, walk.Frame.Procedure);
        walk.Write(Regions, walk.World.Thread, new Scalar(Number(walk, mark.Region)), mark.Origin);
    }

    public static void NoteAssignment(Walk walk, Local local, Origin origin)
    {
        BookRoot copies = Copies(local.Name, local.Type);
        if (
            local.Kind == LocalKind.Temporary
            || walk.Constructs
            || walk.Depth > 0
            || walk.Frame.Mode != Mode.Real
            || !walk.IsShared(copies)
        )
            return;
        MoverRule.Look(walk, origin with { Mode = Mode.Ghost }, null);
        walk.Plan.Knowledge.Learn(Fact.NameIsSet, copies);
        walk.Write(copies, walk.World.Thread, walk.Path.Private[new LocalRoot(local)], origin);
    }

    /// <summary>Walks a call, and puts the thread back in its caller's region at each exit.</summary>
    public static void Around(Walk walk, Frame frame, Action run)
    {
        Procedure procedure = frame.Procedure;
        var entry = new Origin(procedure.Span, procedure.Name, procedure.Span, Mode.Real);
        foreach (
            Local parameter in procedure.Body.Parameters.Where(parameter =>
                walk.Path.Private.ContainsKey(new LocalRoot(parameter))
            )
        )
            NoteAssignment(walk, parameter, entry);
        Term? outer = frame.Mode == Mode.Real && HasRegions(walk, frame) && walk.IsShared(Regions) ? Mine(walk) : null;
        run();
        if (outer is null)
            return;
        PathState Restore(PathState path, Origin origin)
        {
            walk.Path = path;
            Show(walk, origin);
            walk.Write(Regions, walk.World.Thread, new Scalar(outer), origin);
            return walk.Path;
        }
        for (int i = 0; i < frame.Returns.Count; i++)
            frame.Returns[i] = frame.Returns[i] with { Path = Restore(frame.Returns[i].Path, frame.Returns[i].Origin) };
        for (int i = 0; i < frame.Escaped.Count; i++)
            frame.Escaped[i] = Restore(frame.Escaped[i], entry);
    }

    /// <summary>An access to foreign memory is no step, but other threads run meanwhile, and see the region that it is in.</summary>
    public static void ShowRegion(Walk walk)
    {
        if (walk.Constructs || !MayBeInOne(walk))
            return;
        walk.LearnOfLoops(Fact.LoopSharesState);
        StepRule.Close(walk);
        StepRule.Interfere(walk);
        StepRule.BeginGhost(walk, walk.Record(id => new Conditions.Waypoint(id)));
    }

    /// <summary>A method's own proof starts in no region, so a call from inside one is inlined.</summary>
    public static bool MayBeInOne(Walk walk) => walk.Frame.Stack().Any(frame => HasRegions(walk, frame));

    public static Term IsInNone(Walk walk) => walk.IsShared(Regions) ? Equal(Mine(walk), Arithmetic.Zero) : True;

    public static IEnumerable<Term> RelyParts(World world, BookRoot root) =>
        world
            .Content(root, world.Old)
            .Terms()
            .Zip(world.Content(root, world.Now).Terms(), (before, after) =>
                Equal(Select(before, world.Me), Select(after, world.Me))
            );

    static void Show(Walk walk, Origin origin) =>
        MoverRule.Look(
            walk,
            origin with
            {
                Mode = Mode.Ghost,
            },
            null,
            isAlone: walk.IsShared(Regions) && walk.World.UnderLocks.Contains(walk.World.Layout[Regions].AsTerm())
        );

    static bool HasRegions(Walk walk, Frame frame) =>
        walk.Plan.Knowledge.Knows(Fact.ProcedureHasRegions, frame.Procedure);

    static Term Mine(Walk walk) => Select(walk.Read(Regions).AsTerm(), walk.World.Thread);

    static BookRoot Copies(string name, DataType type) => new(Book.Locals, "local " + name, type);

    static Term Number(Walk walk, string region)
    {
        walk.Plan.Knowledge.Learn(Fact.RootIsUsed, Regions, region);
        return Arithmetic.Number(walk.Plan.Knowledge.Rank(region) + 1);
    }

    // A later pass drops the finding if the name turns up.
    static void RequireSet(Walk walk, object name, Origin origin, string message)
    {
        if (walk.Constructs)
            throw RefusedException.Invalid(
                "a constructor or a teardown runs alone, so it has no regions and no other thread's locals"
            );
        if (!walk.Plan.Knowledge.Knows(Fact.NameIsSet, name))
            walk.Report(Rule.InvalidAnnotation, message, origin.Span);
    }
}
