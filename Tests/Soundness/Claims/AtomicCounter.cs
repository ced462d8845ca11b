using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A method adds one to a counter in one step, and returns what it was. So two calls get different results, and the counter
/// ends at two. The subject counts by itself, or stands on a layer that does.
/// </summary>
static class AtomicCounter
{
    const string Takes = """[Atomic("Result<int>() == Old(Value) && Value == Old(Value) + 1")]""";
    const string Reads = """[Atomic("Result<int>() == Old(Value)")]""";
    const string Count = "Ghost(Value = Value + 1);";

    public static void Write(Draft draft)
    {
        if (draft.Choices.Sometimes("stands on a layer", 30))
            StandOnLayer(draft);
        else
            Implement(draft, draft.Subject);

        draft.Client.Instance();
        draft.Client.Add("int result0, result1;");
        draft.Client.OnThread(0, "result0 = subject.Take(0);");
        draft.Client.OnThread(1, "result1 = subject.Take(1);");
        draft.Client.Last("Assert(result0 + result1 == 1 && subject.Read() == 2);");
    }

    static void StandOnLayer(Draft draft)
    {
        Implement(draft, draft.AddVerified("Lower"));
        string take = draft.Choices.Mostly(
            "uses the layer",
            50,
            $"int old = lower.Take(n); {Count}",
            $"lower.Read(); int old = lower.Take(n); {Count}",
            $"int old = lower.Read(); lower.Take(n); {Count}",
            $"lower.Take(n); {Count} int old = lower.Read() - 1;"
        );
        draft.Subject.Invariant("Value == lower.Value");
        draft.Subject.Add("readonly Lower lower = new(); [Ghost] public int Value { get; private set; }");
        draft.Subject.Add("""[Ensures("Value == 0")] public Subject() { }""");
        draft.Subject.Add($"{Takes} public int Take(int n) {{ {Fillers.Between(draft)} {take} return old; }}");
        draft.Subject.Add($"{Reads} public int Read() => lower.Read();");
    }

    static void Implement(Draft draft, TypeDraft type)
    {
        bool isLocked = draft.Choices.Sometimes("under a lock", 40);
        string guard = isLocked ? "[GuardedBy(nameof(gate))] " : "";
        if (isLocked)
            type.Add("""[LockInvariant("Value == v")] readonly object gate = new();""");
        else
            type.Invariant("Value == v");

        string read = isLocked ? "lock (gate) return v;" : "return Interlocked.CompareExchange(ref v, 0, 0);";
        type.Add($"{guard}int v; [Ghost] {guard}public int Value {{ get; private set; }}");
        type.Add($$"""[Ensures("Value == 0")] public {{type.Name}}() { }""");
        type.Add(
            $"{Takes} public int Take(int n) {{ int old; {(isLocked ? Locked(draft) : LockFree(draft, type))} return old; }}"
        );
        type.Add($"{Reads} public int Read() {{ {read} }}");
    }

    static string Locked(Draft draft) =>
        draft.Choices.Mostly(
            "counts by",
            35,
            $"lock (gate) {{ old = v++; {Count} }}",
            $"lock (gate) {{ {Count} old = v; lock (gate) v = old + 1; }}",
            $"lock (gate) old = v; lock (gate) {{ v++; {Count} }}",
            $"lock (gate) {{ v++; {Count} }} lock (gate) old = v - 1;",
            $"lock (gate) {{ old = v; Monitor.Wait(gate, 1); v++; {Count} }}",
            $"lock (gate) {{ Monitor.Wait(gate, 1); old = v++; {Count} }}",
            $"lock (gate) {{ old = Read(); v++; {Count} }}"
        );

    static string LockFree(Draft draft, TypeDraft type)
    {
        const string Swaps = "Interlocked.CompareExchange(ref v, old + 1, old) == old";
        string way = draft.Choices.Pick(
            "counts by",
            $"old = Interlocked.Increment(ref v) - 1; {Count}",
            $"do old = Volatile.Read(ref v); while (!({Swaps})); {Count}",
            $"do old = v; while (!({Swaps})); {Count}",
            $"old = Read(); if ({Swaps}) {{ {Count} }}",
            $"old = Read(); if ({Swaps}) {{ {Count} }} else old = Take(n);",
            $"old = Read(); if ({Swaps}) {{ {Count} }} else Take(n);",
            "old = Read(); Interlocked.Exchange(ref v, old + 1); Ghost(Value = old + 1);",
            $"Interlocked.Increment(ref v); {Count} old = Volatile.Read(ref v) - 1;",
            "old = Add();",
            "old = Add(); if (n == 1) Add();"
        );
        if (way.Contains("Add()", StringComparison.Ordinal))
        {
            string specification = draft.Choices.Pick("helper is", "", Takes, """[Ensures("true")]""");
            type.Add(
                $"{specification} int Add() {{ int old = Interlocked.Increment(ref v) - 1; {Count} return old; }}"
            );
        }

        return way;
    }
}
