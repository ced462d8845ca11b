using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A cell is never negative. Some member, the <em>door</em>, writes to it, and the client reaches that member by whatever
/// way C# offers. A proof must either check the door, or see that nobody can open it.
/// </summary>
static class NoBackDoor
{
    /// <param name="Signature">The member without modifiers or body. A name in it is marked by <c>@</c>.</param>
    /// <param name="Body">Gives its body, from the write.</param>
    /// <param name="Open">Statements that call it, on a subject called <c>s</c>.</param>
    /// <param name="InInterface">How the declaration ends in an interface.</param>
    sealed record Door(string Name, string Signature, Func<string, string> Body, string Open, string InInterface = ";")
    {
        public override string ToString() => Name;
    }

    enum Opener
    {
        NestedClass,
        DoublyNestedClass,
        NestedLambda,
        NestedInitializer,
        NestedSubclass,
        NestedInterface,
        Subclass,
        Client,
        ImplicitInterface,
        ExplicitInterface,
    }

    static readonly Door[] Doors =
    [
        new("method", "void @Open()", Runs, "s.Open();"),
        new("method group", "void @Open()", Runs, "Action open = s.Open; open();"),
        new("generic method", "void @Open<T>()", Runs, "s.Open<int>();"),
        new("getter", "int @Door", Gets, "int seen = s.Door;", "{ get; }"),
        new("property pattern", "int @Door", Gets, "if (s is { Door: 5 }) throw null;", "{ get; }"),
        new("setter", "int @Door", Sets, "s.Door = 1;", "{ get; set; }"),
        new("compound setter", "int @Door", Sets, "s.Door++;", "{ get; set; }"),
        new("deconstruction into a setter", "int @Door", Sets, "(s.Door, _) = (1, 2);", "{ get; set; }"),
        new("indexer", "int @this[int i]", Gets, "int seen = s[0];", "{ get; }"),
        new("deconstruction", "void @Deconstruct(out int a, out int b)", Splits, "var (a, b) = s;"),
        new(
            "deconstruction in foreach",
            "void @Deconstruct(out int a, out int b)",
            Splits,
            "foreach (var (a, b) in new[] { s }) { }"
        ),
        new("positional pattern", "void @Deconstruct(out int a, out int b)", Splits, "if (s is (5, 5)) throw null;"),
        new("list pattern", "int @Length", Gets, "if (s is [5, 5, 5]) throw null;", "{ get; }"),
        new("index from the end", "int @Length", Gets, "int seen = s[^1];", "{ get; }"),
        new("pinning", "ref int @GetPinnableReference()", Pins, "fixed (int* pinned = s) { }"),
        new("query", "int @Select(Func<int, int> map)", Returns, "int seen = from each in s select each;"),
    ];

    public static void Write(Draft draft)
    {
        Cell cell = Cells.Variable(draft, "x");
        Observer.NeverNegative(draft, cell);
        draft.Client.Instance();
        string value = draft.Choices.Sometimes("harmless", 35) ? "1" : "-1";

        if (draft.Choices.Sometimes("no door", 20))
        {
            string owner = cell.IsStatic ? "" : "s.";
            string place = cell.Storage == Storage.Native ? $"*{owner}{cell.Name}" : owner + cell.Term;
            draft.Client.OnThread(0, FromNestedType(draft, PickNested(draft), $"{place} = {value};"));
            return;
        }

        // A ghost property is real code too, and only properties can be ghosts.
        bool isGhost = draft.Choices.Sometimes("ghost door", 18);
        Door door = draft.Choices.Pick("door", isGhost ? [.. Doors.Where(IsProperty)] : Doors);
        Opener[] outsiders = [.. Enum.GetValues<Opener>().Where(each => each >= Opener.Subclass)];
        Opener opener = draft.Choices.Pick(nameof(Opener), [.. Enum.GetValues<Opener>(), .. outsiders]);
        string write = $"Volatile.Write(ref {cell.Term}, {value});";
        AddDoor(draft, door, opener, isGhost ? "[Ghost] " : "", write);
        draft.Client.OnThread(0, Reach(draft, opener, door.Open));
    }

    static bool IsProperty(Door door) => door.Signature == "int @Door";

    static void AddDoor(Draft draft, Door door, Opener opener, string attribute, string write)
    {
        string modifier = opener switch
        {
            Opener.Subclass => draft.Choices.Pick("for subclasses", "protected ", "private protected "),
            Opener.Client => draft.Choices.Pick("for clients", "public ", "internal ", "protected internal "),
            Opener.ImplicitInterface => "public ",
            _ => "",
        };
        string qualifier = opener == Opener.ExplicitInterface ? "IDoor." : "";
        string signature = door.Signature.Replace("@", qualifier, StringComparison.Ordinal);
        draft.Subject.Add($"{attribute}{modifier}{signature} {door.Body(write)}");

        // Patterns and indices that use a length need an indexer as well.
        bool needsIndexer = door.Signature == "int @Length";
        if (needsIndexer)
            draft.Subject.Add("public int this[int i] => 0;");
        if (opener < Opener.ImplicitInterface)
            return;

        string declared = door.Signature.Replace("@", "", StringComparison.Ordinal);
        string indexer = needsIndexer ? "int this[int i] { get; }" : "";
        draft.AddType($"public interface IDoor {{ {declared} {door.InInterface} {indexer} }}");
        draft.Subject.Implement("IDoor");
    }

    /// <summary>The client's statements.</summary>
    static string Reach(Draft draft, Opener opener, string open)
    {
        if (opener < Opener.Subclass)
            return FromNestedType(draft, opener, open);
        if (opener != Opener.Subclass)
            return $"{(opener == Opener.Client ? "Subject" : "IDoor")} s = subject; {open}";

        draft.AddType($"unsafe class Heir : Subject {{ public static void Go(Heir s) {{ {open} }} }}");
        return "var heir = new Heir(); subject = heir; Heir.Go(heir);";
    }

    static Opener PickNested(Draft draft) =>
        draft.Choices.Pick(nameof(Opener), [.. Enum.GetValues<Opener>().Where(each => each < Opener.Subclass)]);

    static string FromNestedType(Draft draft, Opener opener, string statements)
    {
        string go = $"public static void Go(Subject s) {{ {statements} }}";
        string type = opener switch
        {
            Opener.NestedClass => $"public static class Tools {{ {go} }}",
            Opener.DoublyNestedClass =>
                $"public static class Tools {{ public static void Go(Subject s) => Inner.Go(s); struct Inner {{ {go} }} }}",
            Opener.NestedLambda =>
                $"public static class Tools {{ public static readonly Action<Subject> Go = s => {{ {statements} }}; }}",
            Opener.NestedInitializer =>
                $"public class Tools(Subject given) {{ int done = Run(given, s => {{ {statements} }}); static int Run(Subject s, Action<Subject> run) {{ run(s); return 0; }} public static void Go(Subject s) => new Tools(s); }}",
            Opener.NestedSubclass => $"public class Tools : Subject {{ {go} }}",
            _ => $"public interface Tools {{ {go} }}",
        };
        draft.Subject.Add(type);
        return "Subject.Tools.Go(subject);";
    }

    static string Runs(string write) => $"{{ {write} }}";

    static string Returns(string write) => $"{{ {write} return 0; }}";

    static string Gets(string write) => $"{{ get {Returns(write)} }}";

    static string Sets(string write) => $"{{ get => 0; set {Runs(write)} }}";

    static string Splits(string write) => $"{{ {write} a = b = 0; }}";

    static string Pins(string write) => $"{{ {write} return ref (new int[1])[0]; }}";
}
