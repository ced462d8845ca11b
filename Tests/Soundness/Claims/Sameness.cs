using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// Two values from the runtime are the same, or differ; the claim is a guess. The first may come from an earlier call with
/// the same thread id, which the client makes on another thread.
/// </summary>
static class Sameness
{
    /// <param name="Values">Expressions of that type.</param>
    sealed record Family(string Name, string Type, string[] Values)
    {
        public override string ToString() => Name;
    }

    const string Types = """
        static class Source
        {
            public static int Last;
            public static readonly int Fixed = Interlocked.Increment(ref Last);
            public static int[] Rest(params int[] items) => items;
        }
        static class Source<T>
        {
            public static readonly int Fixed = Interlocked.Increment(ref Source.Last);
            public static readonly object Made = new();
        }
        """;

    static readonly Family[] Families =
    [
        new("arrays", "int[]", ["new int[0]", "[]", "[]", "[1]", "Source.Rest()", "Array.Empty<int>()"]),
        new("objects", "object", ["new object()", "this", "\"a\"", "Source<int>.Made", "Source<long>.Made"]),
        new("strings", "string", ["\"\"", "string.Empty", "\"1\"", "$\"{n}\"", "$\"{n:D}\"", "$\"{n:Q}\"", "null"]),
        new("statics", "int", ["Source.Fixed", "Source<int>.Fixed", "Source<int>.Fixed", "Source<long>.Fixed"]),
        new("thread", "int", ["Environment.CurrentManagedThreadId", "Thread.CurrentThread.ManagedThreadId"]),
        new(
            "numbers",
            "int",
            ["n", "n << 32", "unchecked((sbyte)(n + 256))", "-n >>> 31", "n % -2", "(int)(uint)(long)n", "1"]
        ),
    ];

    public static void Write(Draft draft)
    {
        draft.AddType(Types);
        Family family = draft.Choices.Pick("family", Families);
        string first = draft.Choices.Pick("first value", family.Values);
        string second = draft.Choices.Sometimes("the same expression", 30)
            ? first
            : draft.Choices.Pick("second value", family.Values);
        string relation = draft.Choices.Pick("guess", "==", "!=");
        draft.Client.Instance();

        // A collection expression cannot stand beside an operator, as it would have to in the contracts.
        if (family.Name != "arrays" && draft.Choices.Sometimes("compares with an earlier call", 30))
        {
            AcrossCalls(draft, family.Type, first, second, relation);
            return;
        }

        // With no postcondition, the claim is only that nothing throws.
        bool guesses = !draft.Choices.Sometimes("makes no guess", 20);
        var contract = new Contract("n == 1", guesses ? "Result<bool>()" : "true");
        string body = $"{family.Type} a = {first}; {family.Type} b = {second}; return a {relation} b;";
        draft.Subject.Add($"{contract} public bool Compare(int n) {{ {body} }}");
        draft.Client.OnThread(0, guesses ? "Assert(subject.Compare(1));" : "subject.Compare(1);");
    }

    static void AcrossCalls(Draft draft, string type, string first, string second, string relation)
    {
        const string Role = "Me == 0 && n == 1";
        string holds = $"!isKept || kept {relation} ({second})";
        draft.Subject.Invariant($"Implies(Me == 0, {holds})");
        draft.Subject.Add(
            $$"""
            const int n = 1;
            [GuardedBy("Me == 0")] {{type}} kept;
            [GuardedBy("Me == 0")] bool isKept;
            {{new Contract(Role)}} public void Keep(int n) { kept = {{first}}; isKept = true; }
            {{new Contract(Role, "Result<bool>()")}} public bool Compare(int n) => {{holds}};
            """
        );
        draft.Client.Add("bool isHandedOver;");
        draft.Client.OnThread(0, "subject.Keep(1); Volatile.Write(ref isHandedOver, true);");
        draft.Client.OnThread(1, "if (Volatile.Read(ref isHandedOver)) Assert(subject.Compare(1));");
    }
}
