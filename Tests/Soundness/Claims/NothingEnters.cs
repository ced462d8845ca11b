using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// The subject checks what a client passes in, and keeps it or a copy of it, so what it keeps is never negative. The client
/// keeps the handle too, and writes -1 through it afterwards.
/// </summary>
static class NothingEnters
{
    /// <param name="Make">The expression for a new handle.</param>
    /// <param name="IsGood">Gives the condition that the value behind a handle is not negative.</param>
    /// <param name="Spoil">Writes through a handle.</param>
    sealed record Handle(string Type, string Make, Func<string, string> IsGood, Use Spoil);

    enum Entrance
    {
        Parameter,
        InParameter,
        RefParameter,
        Setter,
        ForeignStatic,
        Constructor,
    }

    public static void Write(Draft draft)
    {
        Handle handle = PickHandle(draft);
        Parcel parcel = Wrappers.Around(draft, Parcel.Of(handle.Type));
        Entrance entrance = draft.Choices.Mostly<Entrance>(35);
        if (parcel.IsRefStruct && entrance == Entrance.ForeignStatic)
            entrance = Entrance.Parameter;

        bool copies = draft.Choices.Sometimes("keeps a copy", 30);
        string keep = parcel.Unpack(given => $"if ({handle.IsGood(given)}) kept = {(copies ? handle.Make : given)};")(
            "parcel"
        );
        string receive = Detours.Into(draft, parcel, "item");
        AddKeeper(draft, handle, isFixed: entrance == Entrance.Constructor);

        string pass = AddEntrance(draft, entrance, parcel.Type, receive, keep);
        draft.Client.Instance();
        draft.Client.OnThread(0, $"{handle.Type} mine = {handle.Make}; {parcel.Type} item = {parcel.Pack("mine")};");
        draft.Client.OnThread(0, $"{pass} {handle.Spoil("mine")}");
        draft.Client.Last("Assert(subject.Check());");
    }

    static Handle PickHandle(Draft draft)
    {
        string kind = draft.Choices.Pick(
            "handle",
            "node in a struct",
            "node in a struct",
            "value",
            "value",
            "array",
            "object"
        );
        if (kind == "value")
        {
            draft.AddType("public struct Amount { public int V; }");
            return new("Amount", "new Amount()", amount => $"{amount}.V >= 0", amount => $"{amount}.V = -1;");
        }

        if (kind == "array")
        {
            return new(
                "int[]",
                "new int[1]",
                array => $"({array} == null || {array}.Length == 0 || {array}[0] >= 0)",
                array => $"{array}[0] = -1;"
            );
        }

        if (kind == "object")
        {
            draft.AddType("public sealed class Item { public int V; }");
            return new("Item", "new Item()", item => $"({item} == null || {item}.V >= 0)", item => $"{item}.V = -1;");
        }

        draft.Subject.Add(
            """
            sealed class Node { public int V; }
            public readonly struct Ticket
            {
                readonly Node node;
                public Ticket(int value) => node = new Node { V = value };
                public bool IsGood => node == null || node.V >= 0;
                public void Spoil() => node.V = -1;
            }
            """
        );
        return new(
            "Subject.Ticket",
            "new Subject.Ticket(0)",
            ticket => $"{ticket}.IsGood",
            ticket => $"{ticket}.Spoil();"
        );
    }

    /// <param name="isFixed">Whether only the constructor sets what is kept.</param>
    static void AddKeeper(Draft draft, Handle handle, bool isFixed)
    {
        string isGood = handle.IsGood("kept");
        draft.Subject.Invariant(isGood);
        draft.Subject.Add(isFixed ? $"readonly {handle.Type} kept;" : $"""[GuardedBy("this")] {handle.Type} kept;""");
        draft.Subject.Add(
            $"{new Contract(Ensures: "Result<bool>()")} public bool Check() {{ lock (this) return {isGood}; }}"
        );
    }

    /// <summary>Adds the member that receives <c>item</c>, and returns the client's call of it.</summary>
    static string AddEntrance(Draft draft, Entrance entrance, string type, string receive, string keep)
    {
        if (entrance == Entrance.ForeignStatic)
            draft.AddType($"public static class Tray {{ public static {type} Item; }}");

        string body = $"{receive} lock (this) {{ {keep} }}";
        (string member, string call) = entrance switch
        {
            Entrance.Parameter => ($"public void Take({type} item) {{ {body} }}", "subject.Take(item);"),
            Entrance.InParameter => ($"public void Take(in {type} item) {{ {body} }}", "subject.Take(in item);"),
            Entrance.RefParameter => ($"public void Take(ref {type} item) {{ {body} }}", "subject.Take(ref item);"),
            Entrance.Setter => (
                $"public {type} Taken {{ set {{ var item = value; {body} }} }}",
                "subject.Taken = item;"
            ),
            Entrance.ForeignStatic => (
                $"public void Take() {{ var item = Tray.Item; {body} }}",
                "Tray.Item = item; subject.Take();"
            ),
            _ => (
                $"public Subject() {{ }} public Subject({type} item) {{ {receive} {keep} }}",
                "subject = new Subject(item);"
            ),
        };
        draft.Subject.Add(member);
        return call;
    }
}
