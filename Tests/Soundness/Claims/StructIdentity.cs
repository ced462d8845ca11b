using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A verified struct stays set once it is set. Code around it sets it in some way that may work on a hidden copy, and then
/// counts on the postcondition. Such a copy must be refused.
/// </summary>
static class StructIdentity
{
    enum Way
    {
        Field,
        ReadonlyField,
        ReadonlyMethod,
        RefParameter,
        InParameter,
        RefProperty,
        Property,
        RefLocal,
        RefReadonlyLocal,
        Conditional,
        RefConditional,
        AsyncMethod,
        Iterator,
        Constrained,
        Boxed,
        MethodGroup,
        RefExtension,
        Pattern,
        Parenthesized,
        Cast,
    }

    public static void Write(Draft draft)
    {
        TypeDraft subject = draft.Subject;
        subject.Kind = "struct";
        subject.Implement("ISets");
        subject.Rely("Implies(Old(x) == 1, x == 1)");
        subject.Add("int x;");
        subject.Add($"{new Contract(Ensures: "x == 1")} public void Set() => Interlocked.Exchange(ref x, 1);");
        subject.Add(
            $"{new Contract(Ensures: "Implies(Old(x) == 1, Result<int>() == 1)")} public int Get() => Interlocked.CompareExchange(ref x, 0, 0);"
        );
        draft.AddType("public interface ISets { void Set(); }");
        draft.AddType("static class Extensions { public static void SetByRef(this ref Subject s) => s.Set(); }");

        Way way = draft.Choices.Any<Way>();
        bool needsStruct = way == Way.ReadonlyMethod;
        string kind = needsStruct ? "struct" : draft.Choices.Pick("holder", "class", "struct");
        if (kind == "struct" && way == Way.RefProperty)
            way = Way.Field;

        string field = way == Way.ReadonlyField ? "public readonly Subject Inner;" : "public Subject Inner;";
        draft.AddType($"{kind} Holder {{ {field} {Setter(way)} }}");
        string call = way == Way.Iterator ? "foreach (int each in holder.Run()) { }" : "holder.Run();";

        // The client's own read must not be the copy that is refused.
        string look =
            way == Way.ReadonlyField ? "System.Runtime.CompilerServices.Unsafe.AsRef(in holder.Inner)" : "holder.Inner";
        draft.Client.Add("Holder holder = new();");
        draft.Client.OnThread(0, $"{call} Assert({look}.Get() == 1);");
    }

    static string Setter(Way way) =>
        way switch
        {
            Way.ReadonlyMethod => "public readonly void Run() => Inner.Set();",
            Way.RefParameter => "public void Run() => Go(ref Inner); static void Go(ref Subject s) => s.Set();",
            Way.InParameter => "public void Run() => Go(in Inner); static void Go(in Subject s) => s.Set();",
            Way.RefProperty => "ref Subject It => ref Inner; public void Run() => It.Set();",
            Way.Property => "Subject It => Inner; public void Run() => It.Set();",
            Way.RefLocal => "public void Run() { ref Subject s = ref Inner; s.Set(); }",
            Way.RefReadonlyLocal => "public void Run() { ref readonly Subject s = ref Inner; s.Set(); }",
            Way.Conditional => "public void Run(bool b = true) => (b ? Inner : Inner).Set();",
            Way.RefConditional => "public void Run(bool b = true) => (b ? ref Inner : ref Inner).Set();",
            Way.AsyncMethod => "public async System.Threading.Tasks.Task Run() { Inner.Set(); }",
            Way.Iterator => "public IEnumerable<int> Run() { Inner.Set(); yield break; }",
            Way.Constrained =>
                "public void Run() => Go(ref Inner); static void Go<T>(ref T s) where T : ISets => s.Set();",
            Way.Boxed => "public void Run() => ((ISets)Inner).Set();",
            Way.MethodGroup => "public void Run() { Action set = Inner.Set; set(); }",
            Way.RefExtension => "public void Run() => Inner.SetByRef();",
            Way.Pattern => "public void Run() { if (this is { Inner: var s }) s.Set(); }",
            Way.Parenthesized => "public void Run() => (Inner).Set();",
            Way.Cast => "public void Run() => ((Subject)Inner).Set();",
            _ => "public void Run() => Inner.Set();",
        };
}
