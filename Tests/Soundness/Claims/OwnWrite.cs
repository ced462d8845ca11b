using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>No other thread lowers a cell, so I read at least what I wrote, unless my own later steps lower it.</summary>
static class OwnWrite
{
    enum Interlude
    {
        Nothing,
        Recursion,
        MutualRecursion,
        WritesAgain,
        WritesLess,
        WritesLessThroughAlias,
        WritesLessThroughInterface,
        CallOnOtherInstance,
        Callback,
    }

    public static void Write(Draft draft)
    {
        Cell cell = Cells.Variable(draft, "x");
        string relation = draft.Choices.Mostly("rely", 75, ">=", "==");
        draft.Subject.Rely($"Implies(Me == 0, {cell.Term} {relation} Old({cell.Term}))");

        string write = Accesses.Write(draft, cell, "n");
        string before = draft.Choices.Sometimes("racy read first", 50)
            ? $"_ = {Fillers.Spare(draft)};"
            : Fillers.Between(draft);
        string interlude = Statements(draft, cell, draft.Choices.Mostly<Interlude>(25));
        string read = Accesses.Read(draft, cell, plainPercent: 50);
        draft.Subject.Add(
            $$"""
            {{new Contract("Me == 0 && n >= 0", "Result<int>() >= n")}}
            public int Walk(int n) { if (n == 0) return 0; {{write}} {{before}} {{interlude}} return {{read}}; }
            """
        );
        draft.Client.Instance();
        draft.Client.OnThread(0, "Assert(subject.Walk(2) >= 2);");

        if (!draft.Choices.Sometimes("another thread raises it", 30))
            return;

        string raise = $"Interlocked.CompareExchange(ref {cell.Term}, 3, 2);";
        draft.Subject.Add($"{new Contract("Me != 0")} public void Raise() {{ {raise} }}");
        draft.Client.OnThread(1, "subject.Raise();");
    }

    static string Statements(Draft draft, Cell cell, Interlude interlude)
    {
        var mine = new Contract("Me == 0");
        string Lower() => Accesses.Write(draft, cell, "1");
        switch (interlude)
        {
            case Interlude.Recursion:
                return "Walk(n - 1);";
            case Interlude.MutualRecursion:
                draft.Subject.Add($"{new Contract("Me == 0 && n > 0")} void Descend(int n) => Walk(n - 1);");
                return "Descend(n);";
            case Interlude.WritesAgain:
                var restores = mine with { Ensures = $"{cell.Term} >= n" };
                return Enclosures.Around(draft, Accesses.Write(draft, cell, "n"), restores, percent: 80);
            case Interlude.WritesLess:
                return Enclosures.Around(draft, Lower(), mine, percent: 90);
            case Interlude.WritesLessThroughAlias:
                draft.Subject.Add($"{mine} static void Put(ref int place) => place = 1;");
                return $"Put(ref {cell.Term});";
            case Interlude.WritesLessThroughInterface:
                draft.AddType("public interface ILowers { void Lower(); }");
                draft.Subject.Implement("ILowers");
                draft.Subject.Add($"{mine} public void Lower() {{ {Lower()} }}");
                return "((ILowers)this).Lower();";
            case Interlude.CallOnOtherInstance:
                return "new Subject().Walk(n - 1);";
            case Interlude.Callback:
                draft.AddType("public static class Hooks { public static Action Hook; }");
                draft.Client.OnThread(0, "Hooks.Hook = () => { Hooks.Hook = null; subject.Walk(1); };");
                return "Hooks.Hook?.Invoke();";
            default:
                return "";
        }
    }
}
