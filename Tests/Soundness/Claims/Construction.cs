using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>A constructor sets a cell to 1 for good. The client looks as early as it can, and at every instance that it can make.</summary>
static class Construction
{
    /// <summary>How an instance under construction reaches other code.</summary>
    enum Leak
    {
        None,
        OwnPublicMethod,
        ForeignStatic,
        ForeignMethod,
        VirtualCall,
        Exception,
        OutParameter,
    }

    /// <summary>Another way to get an instance, or to run code in its construction.</summary>
    enum Bypass
    {
        None,
        SecondConstructor,
        ChainedConstructor,
        ProtectedConstructor,
        PrivateConstructorInFactory,
        PrivateConstructorInNestedType,
        InitAccessor,
        EarlyReturn,
    }

    public static void Write(Draft draft)
    {
        Cell cell = Cells.Variable(draft, "x");
        draft.Subject.Invariant($"{cell.Term} == 1");
        draft.Subject.Add($"{new Contract(Ensures: "Result<int>() == 1")} public int Get() => {cell.Term};");

        string set = Enclosures.Around(draft, $"{cell.Term} = 1;", new(Ensures: $"{cell.Term} == 1"));
        if (cell.IsStatic)
        {
            draft.Subject.Add($"static Subject() {{ {cell.Term} = 1; }}");
            set = "";
        }

        (string leak, string make) = AddLeak(draft);
        string body = draft.Choices.Sometimes("leaks before it sets", 50) ? $"{leak} {set}" : $"{set} {leak}";
        Bypass bypass = draft.Choices.Mostly<Bypass>(40);
        string early = bypass == Bypass.EarlyReturn ? "if (n == 2) return;" : "";
        draft.Subject.Add($"public Subject(int n, out Subject early) {{ early = null; {early} {body} }}");

        string value = draft.Choices.Sometimes("harmless", 50) ? "1" : "0";
        draft.Client.OnThread(0, $"Subject made = null; {make} if (made != null) Assert(made.Get() == 1);");
        draft.Client.OnThread(0, $"Assert({AddBypass(draft, bypass, $"{cell.Term} = {value};")}.Get() == 1);");
    }

    /// <summary>Returns the constructor's statement, and the client's statements that set <c>made</c>.</summary>
    static (string Leak, string Make) AddLeak(Draft draft)
    {
        const string Make = "made = new Subject(1, out _);";
        const string Stop = "if (n == 1) throw new TimeoutException();";
        const string Caught = "catch (TimeoutException)";
        switch (draft.Choices.Mostly<Leak>(35))
        {
            case Leak.OwnPublicMethod:
                return ("_ = 1 / Get();", Make);
            case Leak.ForeignStatic:
                draft.AddType("public static class Tray { public static Subject Item; }");
                return ($"Tray.Item = this; {Stop}", $"try {{ {Make} }} {Caught} {{ made = Tray.Item; }}");
            case Leak.ForeignMethod:
                draft.AddType("public static class Other { public static int Look(Subject s) => 1 / s.Get(); }");
                return ("Other.Look(this);", Make);
            case Leak.VirtualCall:
                draft.Subject.Add("protected virtual void Made() { }");
                draft.AddType("class Eager() : Subject(1, out _) { protected override void Made() => _ = 1 / Get(); }");
                return ("Made();", "made = new Eager();");
            case Leak.Exception:
                draft.AddType("public class Tray : Exception { public Subject Item; }");
                return (
                    "if (n == 1) throw new Tray { Item = this };",
                    $"try {{ {Make} }} catch (Tray tray) {{ made = tray.Item; }}"
                );
            case Leak.OutParameter:
                return ($"early = this; {Stop}", $"try {{ new Subject(1, out made); }} {Caught} {{ }}");
            default:
                return ("", Make);
        }
    }

    /// <summary>Returns the client's expression for an instance.</summary>
    static string AddBypass(Draft draft, Bypass bypass, string write)
    {
        const string Usual = "new Subject(2, out _)";
        string constructor = $"Subject() {{ {write} }}";
        if (bypass == Bypass.ProtectedConstructor)
            draft.AddType("class Heir : Subject { }");

        (string member, string instance) = bypass switch
        {
            Bypass.SecondConstructor => ($"internal {constructor}", "new Subject()"),
            Bypass.ChainedConstructor => ($"public Subject() : this(2, out _) {{ {write} }}", "new Subject()"),
            Bypass.ProtectedConstructor => ($"protected {constructor}", "new Heir()"),
            Bypass.PrivateConstructorInFactory => (
                $"{constructor} public static Subject Make() => new();",
                "Subject.Make()"
            ),
            Bypass.PrivateConstructorInNestedType => (
                $"{constructor} public class Heir : Subject {{ }}",
                "new Subject.Heir()"
            ),
            Bypass.InitAccessor => ($"public int Start {{ init {{ {write} }} }}", $"{Usual} {{ Start = 1 }}"),
            _ => ("", Usual),
        };
        draft.Subject.Add(member);
        return instance;
    }
}
