using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>The claim that a cell is never negative, and the method by which a client sees whether it is.</summary>
static class Observer
{
    public static void NeverNegative(Draft draft, Cell cell)
    {
        // The prover knows by itself that an array which nothing writes keeps its values.
        if (cell.Storage != Storage.Element || !draft.Choices.Sometimes("no invariant", 30))
            draft.Subject.Invariant($"{cell.Term} >= 0");

        string read = Accesses.Read(draft, cell);
        draft.Subject.Add($"{new Contract(Ensures: "Result<int>() >= 0")} public int Get() => {read};");
        draft.Client.Last("Assert(subject.Get() >= 0);");
    }
}
