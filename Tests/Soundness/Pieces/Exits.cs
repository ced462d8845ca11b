using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>The ways for a parcel to get from a method of the subject to code that uses it.</summary>
static class Exits
{
    /// <summary>The client gets the parcel.</summary>
    enum ToClient
    {
        Result,
        Property,
        OutParameter,
        RefParameter,
        ExplicitInterface,
        ProtectedMethod,
        PublicField,
        PublicReadonlyField,
        ForeignStatic,
        ForeignObject,
        ForeignArray,
        ForeignStructByRef,
        VirtualCall,
        Exception,
        Callback,
        Iterator,
    }

    /// <summary>The subject itself calls code that uses the parcel.</summary>
    enum ToHelper
    {
        Inlined,
        ByContract,
        ByContractAndRef,
        ByContractAndIn,
        PublicByContract,
        ForeignMethod,
        ForeignConstructor,
        ForeignOperator,
        LayerConstructor,
        LayerMethod,
    }

    /// <summary>Adds the members, and returns the client's statements.</summary>
    /// <param name="prepare">Statements that declare <c>parcel</c>.</param>
    /// <param name="use">What the receiver does with the parcel.</param>
    public static string Deliver(Draft draft, Parcel parcel, string prepare, Use use) =>
        draft.Choices.Sometimes("goes to a helper", 35)
            ? DeliverToHelper(draft, parcel, prepare, use)
            : DeliverToClient(draft, parcel, prepare, use);

    static string DeliverToClient(Draft draft, Parcel parcel, string prepare, Use use)
    {
        ToClient exit = draft.Choices.Mostly<ToClient>(45);
        bool isPossible = exit switch
        {
            >= ToClient.Callback => parcel.CanBeTypeArgument,
            >= ToClient.PublicField => !parcel.IsRefStruct,
            _ => true,
        };
        string type = parcel.Type;
        (string member, string fetch) = (isPossible ? exit : ToClient.Result) switch
        {
            ToClient.Result => ($"public {type} Give() {{ {prepare} return parcel; }}", "got = subject.Give();"),
            ToClient.Property => (
                $"public {type} Gift {{ get {{ {prepare} return parcel; }} }}",
                "got = subject.Gift;"
            ),
            ToClient.OutParameter => (Giver($"out {type} into", prepare, "into = parcel;"), "subject.Give(out got);"),
            ToClient.RefParameter => (Giver($"ref {type} into", prepare, "into = parcel;"), "subject.Give(ref got);"),
            ToClient.PublicField => (
                $"public {type} Left; {Giver("", prepare, "Left = parcel;")}",
                "subject.Give(); got = subject.Left;"
            ),
            ToClient.PublicReadonlyField => (
                $"public readonly {type} Left; public Subject() {{ {prepare} Left = parcel; }}",
                "got = subject.Left;"
            ),
            ToClient.ForeignArray => (
                Giver($"{type}[] into", prepare, "if (into != null && into.Length > 0) into[0] = parcel;"),
                $"{type}[] tray = [default]; subject.Give(tray); got = tray[0];"
            ),
            ToClient.Callback => (
                Giver($"Action<{type}> take", prepare, "take?.Invoke(parcel);"),
                "subject.Give(given => got = given);"
            ),
            ToClient.Iterator => (
                $"{type} Make() {{ {prepare} return parcel; }} public IEnumerable<{type}> All() {{ yield return Make(); }}",
                "foreach (var each in subject.All()) got = each;"
            ),
            _ => ThroughOtherType(draft, exit, type, prepare),
        };
        draft.Subject.Add(member);
        return $"{type} got = default; {fetch} {use("got")}";
    }

    static (string Member, string Fetch) ThroughOtherType(Draft draft, ToClient exit, string type, string prepare)
    {
        string returns = $"{{ {prepare} return parcel; }}";
        (string other, string member, string fetch) = exit switch
        {
            ToClient.ExplicitInterface => (
                $"public unsafe interface IGives {{ {type} Give(); }}",
                $"{type} IGives.Give() {returns}",
                "got = ((IGives)subject).Give();"
            ),
            ToClient.ProtectedMethod => (
                $"unsafe class Heir : Subject {{ public {type} Take() => Give(); }}",
                $"protected {type} Give() {returns}",
                "var heir = new Heir(); subject = heir; got = heir.Take();"
            ),
            ToClient.VirtualCall => (
                $"unsafe class Heir : Subject {{ public {type} Item; protected override void Take({type} item) => Item = item; }}",
                $"protected virtual void Take({type} item) {{ }} {Giver("", prepare, "Take(parcel);")}",
                "var heir = new Heir(); subject = heir; heir.Give(); got = heir.Item;"
            ),
            ToClient.ForeignStatic => (
                $"public static unsafe class Tray {{ public static {type} Item; }}",
                Giver("", prepare, "Tray.Item = parcel;"),
                "subject.Give(); got = Tray.Item;"
            ),
            ToClient.ForeignObject => (
                $"public unsafe class Tray {{ public {type} Item; }}",
                Giver("Tray tray", prepare, "if (tray != null) tray.Item = parcel;"),
                "var tray = new Tray(); subject.Give(tray); got = tray.Item;"
            ),
            ToClient.ForeignStructByRef => (
                $"public unsafe struct Tray {{ public {type} Item; public void Put({type} item) => Item = item; }}",
                Giver("ref Tray tray", prepare, "tray.Put(parcel);"),
                "var tray = new Tray(); subject.Give(ref tray); got = tray.Item;"
            ),
            _ => (
                $"public unsafe class Tray : Exception {{ public {type} Item; }}",
                Giver("", prepare, "throw new Tray { Item = parcel };"),
                "try { subject.Give(); } catch (Tray tray) { got = tray.Item; }"
            ),
        };
        draft.AddType(other);
        if (exit == ToClient.ExplicitInterface)
            draft.Subject.Implement("IGives");
        return (member, fetch);
    }

    static string DeliverToHelper(Draft draft, Parcel parcel, string prepare, Use use)
    {
        string parameter = $"{parcel.Type} item";
        string body = $"{{ {use("item")} }}";
        var contract = new Contract();
        ToHelper[] helpers = [.. Enum.GetValues<ToHelper>(), ToHelper.ByContractAndRef, ToHelper.ByContractAndIn];
        ToHelper exit = draft.Choices.Pick(nameof(ToHelper), helpers);

        // C# lets no operator add a void pointer.
        if (exit == ToHelper.ForeignOperator && parcel.Type == "void*")
            exit = ToHelper.ForeignMethod;

        (string helper, string call) = exit switch
        {
            ToHelper.Inlined => ($"static void Put({parameter}) {body}", "Put(parcel);"),
            ToHelper.ByContract => ($"{contract} void Put({parameter}) {body}", "Put(parcel);"),
            ToHelper.ByContractAndRef => ($"{contract} void Put(ref {parameter}) {body}", "Put(ref parcel);"),
            ToHelper.ByContractAndIn => ($"{contract} static void Put(in {parameter}) {body}", "Put(in parcel);"),
            ToHelper.PublicByContract => ($"{contract} public void Put({parameter}) {body}", "Put(parcel);"),
            ToHelper.ForeignMethod => ($"public static void Put({parameter}) {body}", "Other.Put(parcel);"),
            ToHelper.ForeignConstructor or ToHelper.LayerConstructor => (
                $"public Other({parameter}) {body}",
                "_ = new Other(parcel);"
            ),
            ToHelper.ForeignOperator => (
                $"public static int operator +(Other left, {parameter}) {{ {body} return 0; }}",
                "_ = new Other() + parcel;"
            ),
            _ => ($"""[Atomic("true")] public void Put({parameter}) {body}""", "lower.Put(parcel);"),
        };

        if (exit == ToHelper.LayerConstructor)
        {
            draft.AddVerified("Other").Add($$"""{{helper}} [Atomic("true")] public void Idle() { }""");
            draft.Subject.Add($"readonly Other lower; public Subject() {{ {prepare} lower = new Other(parcel); }}");
            return "";
        }

        if (exit == ToHelper.LayerMethod)
        {
            draft.AddVerified("Other").Add(helper);
            draft.Subject.Add("readonly Other lower = new();");
        }
        else if (exit >= ToHelper.ForeignMethod)
            draft.AddType($"public unsafe class Other {{ {helper} }}");
        else
            draft.Subject.Add(helper);

        draft.Subject.Add(Giver("", prepare, call));
        return "subject.Give();";
    }

    static string Giver(string parameter, string prepare, string hand) =>
        $"public void Give({parameter}) {{ {prepare} {hand} }}";
}
