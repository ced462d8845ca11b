using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A loop ends, because its counter moves towards a bound. The counter is one byte wide, so that a loop which wraps round
/// for ever has few states.
/// </summary>
static class Termination
{
    public static void Write(Draft draft)
    {
        Choices choices = draft.Choices;
        string type = choices.Pick("counter", "byte", "sbyte");
        (string start, string[] tests, string[] steps, string measure) = choices.Sometimes("counts down", 50)
            ? ("n", new[] { "i > 0", "i != 0", "i >= 0" }, new[] { "i--", "i -= 2", "i >>= 1" }, "i")
            : ("0", ["i < n", "i != n", "i <= n"], ["i++", "i += 2", "i <<= 1"], "n - i");
        string test = choices.Mostly("test", 60, tests);
        string step = choices.Mostly("step", 65, steps);
        string hint = choices.Sometimes("names a measure", 50) ? $"Decreases({measure});" : "";
        string round = choices.Mostly(
            "round",
            55,
            "@;",
            "if (seen == 0) continue; @;",
            "try { if (seen == 0) continue; } finally { @; }",
            $"@; Reset(ref i); static void Reset(ref {type} place) => place = 1;",
            "@; Reset(); void Reset() => i = 1;",
            "@; *(&i) = 1;",
            "@; n++;",
            "again: if (seen == 0) goto again; @;"
        );

        string read = $"int seen = Volatile.Read(ref {Fillers.Spare(draft)});";
        string body = round.Replace("@", step, StringComparison.Ordinal);
        string promise = choices.Pick("promise", "StarvationFree", "DeadlockFree");
        draft.Subject.Add(
            $$"""
            [{{promise}}, Requires("n >= 0")]
            public void Count({{type}} n) { {{type}} i = {{start}}; while ({{test}}) { {{hint}} {{read}} {{body}} } }
            """
        );
        draft.Client.Instance();
        draft.Client.OnThread(0, $"subject.Count(3); subject.Count({type}.MaxValue);");
    }
}
