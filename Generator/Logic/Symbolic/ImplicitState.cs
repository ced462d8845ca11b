using RgCheck.Logic.Program;
using RgCheck.Logic.Rules;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Symbolic;

/// <summary>
/// Reads and writes the state that no field declares. A root joins the world in the pass after its first use. It
/// belongs to the instance, unless code uses it that runs without one.
/// </summary>
static class ImplicitState
{
    public static IEnumerable<ImplicitRoot> Roots(PlanBuilder plan, bool statics) =>
        plan
            .Knowledge.About<ImplicitRoot>(Fact.RootIsUsed, plan.Knowledge)
            .Where(root => IsStatic(plan, root) == statics);

    public static bool IsStatic(PlanBuilder plan, ImplicitRoot root) =>
        plan.Type.Constructors.IsEmpty
        || plan.Knowledge.Knows(Fact.RootIsStatic, root.Family())
        || root is BookRoot { Subject: true };

    public static Value Blank(PlanBuilder plan, ImplicitRoot root) =>
        root is HeapRoot { Heap.IsNative: true }
            ? plan.Fresh(root.Name, new TableType(root.Element))
            : Value.Default(new TableType(root.Element));

    public static bool IsShared(this Walk walk, Root root) => walk.World.Layout.ContainsKey(root);

    public static T Use<T>(this Walk walk, T root)
        where T : ImplicitRoot
    {
        Knowledge knowledge = walk.Plan.Knowledge;
        if (!walk.Plan.Type.IsVerified)
            throw RefusedException.Invalid("this has a meaning only in a [Verified] type");
        if (walk.IsShared(root))
        {
            if (walk.Constructs)
                knowledge.Learn(Fact.ConstructorUsesChangingStatics, knowledge);
            return root;
        }
        if (walk.Path.Private.ContainsKey(root))
            return root;
        knowledge.Learn(Fact.RootIsUsed, knowledge, root);
        if (walk.Formulates is { } clause)
            knowledge.Learn(Fact.ClauseUsesRoot, clause, root);
        else if (walk.IsStatic)
            knowledge.Learn(Fact.RootIsStatic, root.Family());
        // The next pass has the root, and so drops this finding.
        walk.Report(Rule.Unsupported, $"RgCheck cannot keep track of '{root.Name}' here", walk.Frame.Procedure.Span);
        walk.Path = walk.Path.Set(root, Blank(walk.Plan, root));
        return root;
    }

    /// <param name="shared">The state to read, if not the path's own.</param>
    public static Value Read(this Walk walk, ImplicitRoot root, ImmutableArray<Term>? shared = null) =>
        walk.IsShared(walk.Use(root)) ? walk.World.Content(root, shared ?? walk.Path.Shared) : walk.Path.Private[root];

    /// <summary>For a specification, which may be inside <c>Old</c>.</summary>
    public static Value Read(this Walk walk, ImplicitRoot root, Origin origin)
    {
        if (walk.IsShared(root))
            MoverRule.Look(walk, origin, null);
        PathState source = walk.ModeOf(origin).HasFlag(Mode.Old) ? walk.Frame.Entry : walk.Path;
        walk.LearnOfLoops(Fact.LoopSharesState);
        return source.Private.GetValueOrDefault(root) ?? walk.Read(root, source.Shared);
    }

    /// <summary>Replaces the whole content, as ghost code in the open step.</summary>
    public static void Replace(this Walk walk, ImplicitRoot root, Value content, Origin origin)
    {
        if (!walk.IsShared(walk.Use(root)))
        {
            walk.Set(root, content);
            return;
        }
        walk.LearnOfLoops(Fact.LoopSharesState);
        walk.Plan.Knowledge.Learn(Fact.ArrayChanges, root);
        StepRule.NoteGhostWrite(walk, origin);
        walk.Path = walk.Path with { Shared = walk.World.Write(walk.Path.Shared, new(root), content) };
    }

    public static void Write(this Walk walk, ImplicitRoot root, Term index, Value value, Origin origin) =>
        walk.Replace(root, new Location(root, index).Replace(walk.Read(root), value), origin);

    // A heap and its ledger lie in one world, as do the two books of a kind of lock.
    static object Family(this ImplicitRoot root) =>
        root switch
        {
            HeapRoot cells => cells.Heap,
            BookRoot { Subject: Heap heap } => heap,
            BookRoot { Book: Book.Holders or Book.Depths } book => book.Name.Split(' ')[0],
            _ => root,
        };
}
