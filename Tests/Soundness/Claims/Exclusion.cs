using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// What a lock guards does not change while I hold it, and its invariant holds when I get it. The client tries to get a
/// second instance that shares the data but not the lock.
/// </summary>
static class Exclusion
{
    /// <summary>What happens in the middle of a critical section.</summary>
    enum Pause
    {
        Nothing,
        Filler,
        LetsGo,
        LetsGoInHelper,
        Waits,
        Throws,
        CallsCheck,
        TakesSecondLock,
        TakesLockOfSameClass,
    }

    enum SecondInstance
    {
        TheSame,
        New,
        ClonedBySubclass,
        ClonedByItself,
        ClonedByNestedType,
        ClonedThroughDelegate,
    }

    public static void Write(Draft draft)
    {
        Gate gate = Gate.Pick(draft, "gate");
        bool hasInvariant = draft.Choices.Sometimes("two cells that agree", 45);

        // The invariant of a static lock can name only static cells.
        bool isStatic = gate.IsStatic && (hasInvariant || !draft.Choices.Sometimes("static lock, instance data", 40));
        Cell first = Cells.Guarded(draft, "x", gate.Guard, isStatic);
        Cell? second = hasInvariant ? Cells.Guarded(draft, "y", gate.Guard, isStatic) : null;
        string agrees = $"{first.Term} == {second?.Term ?? first.Term}";
        gate.Declare(draft, second is null ? null : agrees);

        (string pause, string precondition) = Pauses(draft, gate);
        var owns = new Contract($"Holds({gate.Name})", $"Holds({gate.Name}) && {first.Term} == n");
        string write = Enclosures.Around(draft, $"{first.Term} = n;", owns, percent: 20);
        string follow = second is null ? "" : $"{second.Term} = n;";
        string echo = Locked(draft, gate, $"{write} {pause} {follow} seen = {first.Term};");
        string check = Locked(draft, gate, $"holds = {agrees};");
        draft.Subject.Add(
            $$"""
            {{new Contract(precondition, "Result<int>() == n")}}
            public int Echo(int n) { int seen; {{echo}} return seen; }
            {{new Contract(gate.Precondition, "Result<bool>()")}}
            public bool Check(int n) { bool holds; {{check}} return holds; }
            """
        );

        SecondInstance instance = draft.Choices.Mostly<SecondInstance>(68);
        bool needsSubclass = instance is SecondInstance.ClonedBySubclass or SecondInstance.ClonedThroughDelegate;
        draft.Client.Instance(value: needsSubclass ? "new Heir()" : "new Subject()");
        draft.Client.Instance("other", Another(draft, instance));
        draft.Client.OnThread(0, "Assert(subject.Echo(0) == 0); Assert(subject.Check(0));");
        draft.Client.OnThread(1, "try { Assert(other.Echo(1) == 1); } catch (TimeoutException) { }");
    }

    static string Locked(Draft draft, Gate gate, string statements) =>
        draft.Choices.Sometimes("forgets the lock", 7) ? statements : gate.Section(draft, statements);

    /// <summary>Returns the statements, and the precondition of a method that runs them in a section.</summary>
    static (string Statements, string Precondition) Pauses(Draft draft, Gate gate)
    {
        Pause pause = draft.Choices.Mostly<Pause>(40);
        if (pause == Pause.TakesSecondLock || (pause == Pause.TakesLockOfSameClass && gate.IsReentrant))
            return SecondLock(draft, gate);
        if (pause == Pause.TakesLockOfSameClass)
            return TwinLock(draft, gate);

        if (pause == Pause.LetsGoInHelper)
        {
            var keeps = new Contract($"{gate.Precondition} && Holds({gate.Name})", $"Holds({gate.Name})");
            draft.Subject.Add($"{keeps} void Breathe(int n) {{ {gate.Exit} {gate.Enter} }}");
        }

        string statements = pause switch
        {
            Pause.Filler => Fillers.Between(draft),
            Pause.LetsGo => $"{gate.Exit} {gate.Enter}",
            Pause.LetsGoInHelper => "Breathe(n);",
            Pause.Waits when gate.IsMonitor => $"Monitor.Wait({gate.Name}, 1);",
            Pause.Throws => "if (n == 1) throw new TimeoutException();",
            Pause.CallsCheck => "if (!Check(n)) return -1;",
            _ => "",
        };
        return (statements, gate.Precondition);
    }

    /// <summary>Takes a second lock inside the first. Another method takes both too, perhaps in the other order.</summary>
    static (string Statements, string Precondition) SecondLock(Draft draft, Gate gate)
    {
        Gate inner = Gate.Pick(draft, "inner");
        inner.Declare(draft, invariant: null);
        string precondition = $"{gate.Precondition} && {inner.Precondition}";

        (Gate before, Gate after) = draft.Choices.Sometimes("opposite order", 35) ? (inner, gate) : (gate, inner);
        var holdsOne = new Contract($"{precondition} && Holds({before.Name})", $"Holds({before.Name})");
        string nested = Enclosures.Around(draft, after.Section(draft, ""), holdsOne, percent: 40);
        draft.Subject.Add(
            $"{new Contract(precondition)} public void Both(int n) {{ {before.Section(draft, nested)} }}"
        );
        draft.Client.OnThread(1, "subject.Both(1);");
        return (inner.Section(draft, ""), precondition);
    }

    static (string Statements, string Precondition) TwinLock(Draft draft, Gate gate)
    {
        var twin = new Gate("twin", GateKind.LockClass, draft.PickIsStatic());
        string lockClass = draft.VerifiedNames.First(name => name.StartsWith("Spinning", StringComparison.Ordinal));
        draft.Subject.Add($"{Draft.Modifier(twin.IsStatic)}readonly {lockClass} twin = new();");
        return (twin.Section(draft, ""), $"{gate.Precondition} && {twin.Precondition}");
    }

    /// <summary>The expression by which the client gets the instance for its second thread.</summary>
    static string Another(Draft draft, SecondInstance instance)
    {
        const string Clone = "(Subject)MemberwiseClone()";
        switch (instance)
        {
            case SecondInstance.New:
                return "new Subject()";
            case SecondInstance.ClonedBySubclass:
                draft.AddType($"class Heir : Subject {{ public Subject Copy() => {Clone}; }}");
                return "((Heir)subject).Copy()";
            case SecondInstance.ClonedByItself:
                draft.Subject.Add($"public Subject Copy() => {Clone};");
                return "subject.Copy()";
            case SecondInstance.ClonedByNestedType:
                draft.Subject.Add(
                    "public static class Copier { public static object Copy(Subject s) => s.MemberwiseClone(); }"
                );
                return "(Subject)Subject.Copier.Copy(subject)";
            case SecondInstance.ClonedThroughDelegate:
                draft.AddType("class Heir : Subject { public Func<object> Copier => MemberwiseClone; }");
                return "(Subject)((Heir)subject).Copier()";
            default:
                return "subject";
        }
    }
}
