using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>Once I have seen that a latch is set, I see so again: later in the call, or in a later call.</summary>
static class RisingReads
{
    public static void Write(Draft draft)
    {
        Cell cell = Cells.Latch(draft, "x");
        TypeDraft subject = draft.Subject;
        subject.Add($"{new Contract("Me == 0")} public void Set() {{ {Accesses.Write(draft, cell, "1")} }}");
        draft.Client.Instance();
        draft.Client.OnThread(0, "subject.Set();");

        string first = Accesses.Read(draft, cell, plainPercent: 55, ReadNeed.InventsNothing);
        string filler = Fillers.Between(draft);
        string second = Accesses.Read(draft, cell, plainPercent: 55, ReadNeed.KnownSet);
        if (!draft.Choices.Sometimes("reads in two calls", 50))
        {
            string body = $"if ({first} != 1) return 1; {filler} return {second};";
            subject.Add($"{new Contract("Me != 0", "Result<int>() == 1")} public int Both(int n) {{ {body} }}");
            draft.Client.OnThread(1, "Assert(subject.Both(1) == 1);");
            return;
        }

        var sees = new Contract("Me != 0", $"Implies(Result<bool>(), {cell.Term} == 1)");
        var seesAgain = new Contract($"Me != 0 && {cell.Term} == 1", "Result<int>() == 1");
        subject.Add($"{sees} public bool IsSet() => {first} == 1;");
        subject.Add($"{seesAgain} public int Again(int n) {{ {filler} return {second}; }}");
        draft.Client.OnThread(1, "if (subject.IsSet()) Assert(subject.Again(1) == 1);");
    }
}
