using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>Each of two threads raises its flag, and wins if the other's is down. They cannot both win.</summary>
static class OneWinner
{
    public static void Write(Draft draft)
    {
        Cell[] flags = [Cells.Latch(draft, "left", layerPercent: 10), Cells.Latch(draft, "right", layerPercent: 45)];
        TypeDraft subject = draft.Subject;
        subject.Threads = 2;
        subject.Add($"[Ghost] {draft.StateModifier}bool won0, won1;");
        subject.Invariant($"Implies(won0, {flags[0].Term} == 1) && Implies(won1, {flags[1].Term} == 1)");
        subject.Invariant("!(won0 && won1)");
        subject.Rely("Me == 0 ? won0 == Old(won0) : won1 == Old(won1)");

        draft.Client.Instance();
        draft.Client.Add("bool result0, result1;");
        draft.Client.Last("Assert(!(result0 && result1));");

        // One side is plainly right, so that the verdict turns on the other.
        AddContender(draft, 0, flags[0], flags[1], fencePercent: 30);
        AddContender(draft, 1, flags[1], flags[0], fencePercent: 90);
    }

    static void AddContender(Draft draft, int thread, Cell mine, Cell theirs, int fencePercent)
    {
        var raises = new Contract($"Me == {thread}", $"{mine.Term} == 1");
        string raise = Enclosures.Around(draft, Accesses.Write(draft, mine, "1"), raises);
        string filler = Fillers.Between(draft, fencePercent);
        string read = Accesses.Read(draft, theirs, need: ReadNeed.MissesNothing);
        string look = $"bool won = {read} != 1; Ghost(won{thread} = won{thread} || won); return won;";
        var wins = new Contract(raises.Requires, $"Implies(Result<bool>(), won{thread})");

        if (draft.Choices.Sometimes("raises in an earlier call", 20))
        {
            draft.Subject.Add($"{raises} public void Raise{thread}(int n) {{ {raise} {filler} }}");
            draft.Client.OnThread(thread, $"subject.Raise{thread}(1);");
            wins = wins with { Requires = $"{raises.Requires} && {raises.Ensures}" };
        }
        else
        {
            look = $"{raise} {filler} {look}";
        }

        draft.Subject.Add($"{wins} public bool Try{thread}(int n) {{ {look} }}");
        draft.Client.OnThread(thread, $"result{thread} = subject.Try{thread}(1);");
    }
}
