using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>The thread whose turn it is owns the data, so it reads back what it wrote.</summary>
static class HandOff
{
    public static void Write(Draft draft)
    {
        Cell turn = Cells.Variable(draft, "turn");
        string attribute = draft.Choices.Mostly("ownership", 70, "GuardedBy", "OwnedWhen");
        Cell data = Cells.Guarded(draft, "data", TypeDraft.Clause(attribute, $"{turn.Term} == Me"), turn.IsStatic);
        draft.Subject.Threads = 2;
        draft.Subject.Rely($"Implies(Old({turn.Term}) == Me, {turn.Term} == Me)");

        string hasTurn = $"n == Me && {turn.Term} == Me";
        var fills = new Contract(hasTurn, $"{hasTurn} && {data.Term} == n");
        string check = $"if ({Accesses.Read(draft, turn)} != n) return n; {Fillers.Between(draft)}";
        string fill = Enclosures.Around(draft, $"{data.Term} = n;", fills);
        string readBack = $"int seen = {data.Term};";
        string pass =
            Fillers.Between(draft) + Enclosures.Around(draft, Accesses.Write(draft, turn, "1 - n"), new(hasTurn));
        string rest = draft.Choices.Sometimes("reads after passing", 8) ? $"{pass} {readBack}" : $"{readBack} {pass}";
        draft.Subject.Add(
            $$"""
            {{new Contract("n == Me", "Result<int>() == n")}}
            public int Play(int n) { {{check}} {{fill}} {{rest}} return seen; }
            """
        );

        draft.Client.Instance();
        draft.Client.Instance("other", draft.Choices.Mostly("second thread uses", 75, "subject", "new Subject()"));
        draft.Client.OnThread(0, "Assert(subject.Play(0) == 0);");
        draft.Client.OnThread(1, "other.Play(1); Assert(subject.Play(1) == 1);");
    }
}
