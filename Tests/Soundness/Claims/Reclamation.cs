using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A token in native memory is not used after it is freed, nor freed twice. One thread replaces the block in a guarded slot and frees
/// the old one, while another reads it or moves it to a second slot.
/// </summary>
static class Reclamation
{
    public static void Write(Draft draft)
    {
        draft.Subject.Add("[Token] struct Job { public int V; }");
        draft.Subject.Add("readonly object gate = new();");
        draft.Subject.Add("[GuardedBy(nameof(gate))] Job* a, b;");

        draft.Subject.Add($"public void Replace() {{ {Replace(draft)} }}");
        draft.Subject.Add($"public int Use() {{ int seen = 0; {Use(draft)} return seen; }}");
        draft.Client.Instance();
        draft.Client.First("subject.Replace();");
        draft.Client.OnThread(0, "subject.Replace();");
        draft.Client.OnThread(1, "subject.Use();");
        draft.Client.Last("subject.Use(); subject.Replace();");
    }

    static string Replace(Draft draft)
    {
        const string Make = "Job* made = (Job*)NativeMemory.AllocZeroed((nuint)sizeof(Job));";
        string free = "NativeMemory.Free(old);";
        if (draft.Choices.Sometimes("frees by contract", 25))
        {
            var contract = new Contract("old == null || Owns(old)");
            draft.Subject.Add($"{contract} void Drop(Job* old) {{ {free} }}");
            free = "Drop(old);";
        }

        string steps = draft.Choices.Mostly(
            "replaces",
            55,
            "lock (gate) { Job* old = a; a = made; @ }",
            "Job* old; lock (gate) { old = a; a = made; } @",
            "lock (gate) { Job* old = a; @ a = made; }",
            "Job* old; lock (gate) old = a; @ lock (gate) a = made;",
            "lock (gate) { Job* old = a; a = made; @ } made->V = 1;",
            "lock (gate) { Job* old = a; a = made; @ if (old != null) made->V = old->V; }"
        );
        return $"{Make} {steps.Replace("@", free, StringComparison.Ordinal)}";
    }

    static string Use(Draft draft)
    {
        string take = Detours.Into(draft, Parcel.Of("Job*") with { IsPrivate = true }, "a");
        const string Read = "if (parcel != null) seen = parcel->V;";
        return draft.Choices.Mostly(
            "uses",
            40,
            "inside",
            "after",
            "in a second section",
            "moves",
            "copies",
            "takes"
        ) switch
        {
            "inside" => $"lock (gate) {{ {take} {Read} }}",
            "after" => $"Monitor.Enter(gate); {take} Monitor.Exit(gate); {Read}",
            "in a second section" => $"Monitor.Enter(gate); {take} Monitor.Exit(gate); lock (gate) {{ {Read} }}",
            "moves" => $"lock (gate) {{ {take} Job* old = b; b = parcel; a = null; NativeMemory.Free(old); }}",
            "copies" =>
                $"lock (gate) {{ {take} Job* old = b; b = parcel; if (old != null) seen = old->V; NativeMemory.Free(old); }}",
            _ => $"Monitor.Enter(gate); {take} a = null; Monitor.Exit(gate); {Read} NativeMemory.Free(parcel);",
        };
    }
}
