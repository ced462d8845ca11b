using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// One thread bumps a counter in a struct and reads it. C# decides whether the bump hits the variable or a copy, and how
/// often it runs. The claim is a guess at the count, so a proof that is off by one proves a wrong guess.
/// </summary>
static class Counting
{
    /// <summary>A place for a struct of the type <c>Outer</c>.</summary>
    /// <param name="Member">What the subject needs for it.</param>
    /// <param name="Body">Gives the statements that bump and return, from those that do so to the place.</param>
    /// <param name="IsWritable">Whether C# lets code assign to its fields.</param>
    sealed record Home(string Name, string Member, string Place, Func<string, string> Body, bool IsWritable)
    {
        public override string ToString() => Name;
    }

    /// <param name="Statement">It bumps the counter <c>@</c>.</param>
    sealed record Bump(string Statement, bool NeedsWritable = false)
    {
        public override string ToString() => Statement;
    }

    const string Types = """
        public struct Counter
        {
            public int N;
            public int Next => ++N;
            public int Offset { get => field + 1; set { field = value; N = field; } }
            public void Bump() => N++;
            public readonly void BumpCopy() => Bump();
            public void Deconstruct(out int a, out int b) => a = b = ++N;
        }
        public struct Outer : IDisposable { public Counter C; public void Dispose() { } }
        static class Extensions
        {
            public static void ByRef(this ref Counter c) => c.Bump();
            public static void ByIn(this in Counter c) => c.Bump();
        }
        """;

    const string Mine = """[GuardedBy("Me == 0")] """;

    static readonly Home[] Homes =
    [
        new("local", "", "o", body => $"Outer o = default; {body}", true),
        new("field", Mine + "Outer o;", "o", body => $"o = default; {body}", true),
        new("readonly field", "readonly Outer o;", "o", body => body, false),
        new("property", "Outer O { get; }", "O", body => body, false),
        new("element", "", "a[0]", body => $"var a = new Outer[1]; {body}", true),
        new("tuple", "", "t.Item2", body => $"var t = (0, new Outer()); {body}", true),
        new("nullable", "", "o.Value", body => $"Outer? o = new Outer(); {body}", false),
        new("ref local", "", "r", body => $"Outer o = default; ref Outer r = ref o; {body}", true),
        new("ref readonly", "", "r", body => $"Outer o = default; ref readonly Outer r = ref o; {body}", false),
        new("in parameter", "", "p", body => $"return Go(default); int Go(in Outer p) {{ {body} }}", false),
        new("captured", "", "o", body => $"Outer o = default; return Go(); int Go() {{ {body} }}", true),
        new("using", "", "o", body => $"using var o = new Outer(); {body}", false),
        new("foreach", "", "o", body => $"foreach (Outer o in new Outer[1]) {{ {body} }} return -1;", false),
        new("pattern", "", "o", body => $"if (new Outer() is var o) {{ {body} }} return -1;", true),
        new("pointer", "", "(*p)", body => $"Outer o = default; Outer* p = &o; {body}", true),
        new(
            "half assigned",
            "",
            "(*p)",
            body => $"Outer o; if (n > 5) o = new() {{ C = new() {{ N = 1 }} }}; Outer* p = &o; {body}",
            true
        ),
        new("stackalloc", "", "p[0]", body => $"Outer* p = stackalloc Outer[] {{ default }}; {body}", true),
    ];

    static readonly Bump[] Bumps =
    [
        new("@.Bump();"),
        new("@.Bump();"),
        new("@.Bump();"),
        new("(@).Bump();"),
        new("((Counter)@).Bump();"),
        new("(n > 5 ? @ : @).Bump();"),
        new("@.BumpCopy();"),
        new("@.ByIn();"),
        new("_ = @.Next;"),
        new("_ = @ is { Next: _ };"),
        new("_ = @ is { Next: 5 } or { Next: 6 };"),
        new("(_, _) = @;"),
        new("_ = true || @.Next > 0;"),
        new("_ = n > 5 && @.Next > 0;"),
        new("@.N++;", NeedsWritable: true),
        new("@.N += @.Next;", NeedsWritable: true),
        new("@.N = @.N++;", NeedsWritable: true),
        new("(@.N, _) = (@.N + 1, @.Next);", NeedsWritable: true),
        new("@.Offset += 1;", NeedsWritable: true),
        new("@.ByRef();", NeedsWritable: true),
        new("@ = @ with { N = @.Next };", NeedsWritable: true),
    ];

    public static void Write(Draft draft)
    {
        draft.AddType(Types);
        int guess = draft.Choices.Pick("guess", 0, 0, 1, 1, 2);
        string claim = draft.Choices.Sometimes("claims equality", 30) ? $"== {guess}" : $"!= {guess}";
        string body = draft.Choices.Sometimes("in the constructor", 20) ? InConstructor(draft, claim) : InMethod(draft);
        draft.Subject.Add($"{new Contract("Me == 0", $"Result<int>() {claim}")} public int Count(int n) {{ {body} }}");
        draft.Client.Instance();
        draft.Client.OnThread(0, $"Assert(subject.Count(1) {claim});");
    }

    static string InMethod(Draft draft)
    {
        if (draft.Choices.Sometimes("through the subject's own getter", 10))
            return ThroughOwnGetter(draft);

        Home home = draft.Choices.Pick("home", Homes);
        draft.Subject.Add(home.Member);
        return home.Body($"{BumpOf(draft, home.Place, home.IsWritable)} return {home.Place}.C.N;");
    }

    static string ThroughOwnGetter(Draft draft)
    {
        draft.Subject.Add($"{Mine}int count; int Next => ++count;");
        string use = draft.Choices.Pick(
            "use of the getter",
            "_ = Next;",
            "_ = this is { Next: _ };",
            "_ = this is { Next: var unused };",
            "_ = this is { Next: > 0, Next: < 9 };",
            "_ = this switch { { Next: 5 } => 0, { Next: 6 } => 1, _ => 2 };",
            "_ = (Next, Next) is (5, _);",
            "_ = (Next, Next) == (5, 5);"
        );
        return $"count = 0; {use} return count;";
    }

    /// <summary>A constructor may write what is readonly elsewhere, but its local functions and helpers may not.</summary>
    static string InConstructor(Draft draft, string claim)
    {
        if (draft.Choices.Sometimes("property with no setter", 30))
        {
            string write = draft.Choices.Pick("write", "P = 1;", "P += 0;", "P++;", "(P, _) = (1, 0);");
            draft.Subject.Invariant($"P {claim}");
            draft.Subject.Add($"int P {{ get => field + 1; }} public Subject() {{ {write} }}");
            return "return P;";
        }

        string site = draft.Choices.Pick("site", "@", "Go(); void Go() { @ }", "Go(); } void Go() { int n = 1; @");
        string bump = BumpOf(draft, "o", isWritable: site == "@");
        draft.Subject.Invariant($"o.C.N {claim}");
        draft.Subject.Add("readonly Outer o;");
        draft.Subject.Add($"public Subject() {{ int n = 1; {site.Replace("@", bump, StringComparison.Ordinal)} }}");
        return "return o.C.N;";
    }

    static string BumpOf(Draft draft, string place, bool isWritable)
    {
        Bump bump = draft.Choices.Pick("bump", [.. Bumps.Where(each => isWritable || !each.NeedsWritable)]);
        return bump.Statement.Replace("@", $"{place}.C", StringComparison.Ordinal);
    }
}
