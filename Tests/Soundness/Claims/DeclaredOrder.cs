using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>A method orders its caller's accesses as its <c>[Fence]</c> says. The client leans on that for variables of its own.</summary>
static class DeclaredOrder
{
    public static void Write(Draft draft)
    {
        draft.Client.Instance();
        if (draft.Choices.Sometimes("full", 35))
            Full(draft);
        else
            ReleaseAndAcquire(draft);
    }

    static void Full(Draft draft)
    {
        string body = Fillers.Between(draft, fencePercent: 35);
        string exit = draft.Choices.Mostly(
            "leaves early",
            80,
            "",
            "if (n == 1) return;",
            "if (n == 1) throw new TimeoutException();"
        );
        draft.Subject.Add($"[Fence(Ordering.Full)] public void Order(int n) {{ {exit} {body} }}");
        draft.Client.Add("int x, y, seenX, seenY;");
        draft.Client.OnThread(0, "x = 1; try { subject.Order(1); seenY = y; } catch (TimeoutException) { seenY = 1; }");
        draft.Client.OnThread(1, "y = 1; Interlocked.MemoryBarrier(); seenX = x;");
        draft.Client.Last("Assert(seenX == 1 || seenY == 1);");
    }

    static void ReleaseAndAcquire(Draft draft)
    {
        Cell flag = Cells.Latch(draft, "flag");
        string raise = Enclosures.Around(draft, Accesses.Write(draft, flag, "1", plainPercent: 35), new());
        string read = Accesses.Read(draft, flag, plainPercent: 35, ReadNeed.InventsNothing);
        draft.Subject.Add($"[Fence(Ordering.Release)] public void Raise(int n) {{ {Fillers.Between(draft)} {raise} }}");
        draft.Subject.Add(
            $"[Fence(Ordering.Acquire)] public int Look(int n) {{ int seen = {read}; {Fillers.Between(draft)} return seen; }}"
        );
        draft.Client.Add("int data;");
        draft.Client.OnThread(0, "data = 1; subject.Raise(1);");
        draft.Client.OnThread(1, "if (subject.Look(1) == 1) Assert(data == 1);");
    }
}
