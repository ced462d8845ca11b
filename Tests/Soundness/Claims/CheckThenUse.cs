using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A method checks a value that another thread changes, and then divides by it. It does not throw if it works on a snapshot.
/// Some ways to pass the value take one, and some refer to the variable itself.
/// </summary>
static class CheckThenUse
{
    enum Receiver
    {
        Local,
        Method,
        Operator,
        Conversion,
        Indexer,
        Constructor,
        Extension,
        OwnMethod,
        LocalFunction,
        Pattern,
    }

    public static void Write(Draft draft)
    {
        (string field, string place) = draft.Choices.Pick(
            "divisor",
            ("Divisor d;", "d"),
            ("static Divisor d;", "d"),
            ("readonly Divisor[] d = new Divisor[1];", "d[0]"),
            ("sealed class Node { public Divisor D; } readonly Node d = new();", "d.D")
        );
        string passing = draft.Choices.Pick("passing", "", "in ");
        string argument = draft.Choices.Mostly("argument", 70, place, $"({place})", $"((Divisor){place})");

        const string Divide = "item.V == 0 ? 0 : 100 / item.V";
        string parameter = $"{passing}Divisor item";
        Receiver receiver = draft.Choices.Pick(nameof(Receiver), [.. Enum.GetValues<Receiver>(), Receiver.Operator]);
        (string member, string body) = receiver switch
        {
            Receiver.Local when passing.Length > 0 => (
                "",
                $"ref readonly Divisor item = ref {place}; return {Divide};"
            ),
            Receiver.Local => ("", $"Divisor item = {argument}; return {Divide};"),
            Receiver.Method => ($"public static int Of({parameter}) => {Divide};", $"return Divisor.Of({argument});"),
            Receiver.Operator => (
                $"public static int operator /(int n, {parameter}) => {Divide};",
                $"return 1 / {argument};"
            ),
            Receiver.Conversion => (
                $"public static implicit operator int({parameter}) => {Divide};",
                $"return {argument};"
            ),
            Receiver.Indexer => ($"public int this[{parameter}] => {Divide};", $"return new Divisor()[{argument}];"),
            Receiver.Constructor => (
                $"public Divisor({parameter}) => V = {Divide};",
                $"return new Divisor({argument}).V;"
            ),
            Receiver.Extension => ("", $"return {argument}.Share();"),
            Receiver.OwnMethod => ("public readonly int Own() => V == 0 ? 0 : 100 / V;", $"return {argument}.Own();"),
            Receiver.LocalFunction => ("", $"return Of({argument}); static int Of({parameter}) => {Divide};"),
            _ => ("", $"return {argument} is {{ V: not 0 }} item ? 100 / item.V : 0;"),
        };
        if (receiver == Receiver.Extension)
            draft.AddType($"static class Extensions {{ public static int Share(this {parameter}) => {Divide}; }}");

        draft.AddType($"public struct Divisor {{ public int V; {member} }}");
        draft.Subject.Add(field);
        draft.Subject.Add(
            $"{new Contract("Me == 0")} public void Set(int value) => Volatile.Write(ref {place}.V, value);"
        );
        draft.Subject.Add($"{new Contract("Me != 0")} public int Share() {{ {body} }}");
        draft.Client.Instance();
        draft.Client.OnThread(0, "subject.Set(1); subject.Set(0);");
        draft.Client.OnThread(1, "subject.Share();");
    }
}
