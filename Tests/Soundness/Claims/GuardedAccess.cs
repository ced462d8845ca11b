using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>Two threads never race on a guarded variable. The guard is the only specification. The explorer watches it, and a lost increment shows a race too.</summary>
static class GuardedAccess
{
    enum Timing
    {
        Inside,
        Outside,
        ThroughReferenceTakenInside,
        UnderOtherLock,
        AfterFailedAttempt,
    }

    public static void Write(Draft draft)
    {
        string body = draft.Choices.Sometimes("striped", 45) ? Striped(draft) : Single(draft);
        draft.Subject.Add($"{new Contract("n == Me && n < 2")} public void Touch(int n) {{ {body} }}");
        draft.Client.Instance();
        draft.Client.OnThread(0, "subject.Touch(0);");
        draft.Client.OnThread(1, "subject.Touch(1);");
    }

    static string Single(Draft draft)
    {
        var gate = new Gate("gate", GateKind.Monitor, draft.HasStaticState);
        gate.Declare(draft, invariant: null);
        Cell cell = Cells.Guarded(draft, "x", gate.Guard, gate.IsStatic, foreignPercent: 30);
        string write = Accesses.Write(draft, cell, $"{cell.Term} + 1", plainPercent: 100);
        draft.Subject.Add($"public int Count() {{ lock (gate) return {cell.Term}; }}");
        draft.Client.Last("Assert(subject.Count() == 2);");
        switch (draft.Choices.Pick(nameof(Timing), [.. Enum.GetValues<Timing>(), Timing.Inside, Timing.Inside]))
        {
            case Timing.Outside:
                return write;
            case Timing.ThroughReferenceTakenInside:
                return $"{gate.Enter} ref int place = ref {cell.Term}; {gate.Exit} place++;";
            case Timing.UnderOtherLock:
                return $"lock (n == 0 ? gate : this) {{ {write} }}";
            case Timing.AfterFailedAttempt:
                return $"bool taken = false; Monitor.TryEnter(gate, ref taken); {write} if (taken) {gate.Exit}";
            default:
                return gate.Section(draft, write);
        }
    }

    /// <summary>Each element has a lock or an owner of its own. Both threads may go for the same one.</summary>
    static string Striped(Draft draft)
    {
        string[] indices = ["n", "0", "1 - n", "n / 2"];
        string index = draft.Choices.Pick("element", indices);
        if (draft.Choices.Sometimes("owned by id", 30))
        {
            string owner = draft.Choices.Pick("owner", "i == Me", "i == 1 - Me", "i == Me / 2", "i <= Me");
            draft.Subject.Add($"""[GuardedBy("i => {owner}")] readonly int[] x = new int[2];""");
            return $"x[{index}] = n;";
        }

        string fill = draft.Choices.Mostly(
            "locks",
            55,
            "for (int i = 0; i < 2; i++) locks[i] = new();",
            "locks[0] = new(); locks[1] = new();",
            "locks[0] = locks[1] = new();",
            "object one = new(); for (int i = 0; i < 2; i++) locks[i] = one;",
            "locks[0] = new();"
        );
        draft.Subject.Add($"readonly object[] locks = new object[2]; public Subject() {{ {fill} }}");
        draft.Subject.Add("[GuardedBy(nameof(locks))] readonly int[] x = new int[2];");
        string stripe = draft.Choices.Sometimes("any lock", 30) ? draft.Choices.Pick("stripe", indices) : index;
        string change = draft.Choices.Mostly(
            "meanwhile",
            75,
            "",
            "i = 0;",
            "lock (locks[1 - i]) { }",
            "locks[i] = new();"
        );
        return $"int i = {stripe}; lock (locks[i]) {{ {change} x[{(stripe == index ? "i" : index)}] = n; }}";
    }
}
