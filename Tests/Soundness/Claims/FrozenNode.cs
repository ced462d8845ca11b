using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A node's field is written only while the node is private, so two reads of a shared node agree. No clause says so: the
/// prover has to find it out. The writer shares the node in some way, before or after it writes through an alias.
/// </summary>
static class FrozenNode
{
    enum Sharing
    {
        Store,
        Exchange,
        InsideAnother,
        ByContract,
        OutParameter,
        InLoop,
        OnOneBranch,
        InFinally,
    }

    public static void Write(Draft draft)
    {
        TypeDraft subject = draft.Subject;
        subject.Add("sealed class Node { public int V; public Node Inner; public void Set() => V = 1; }");
        subject.Add($"{draft.StateModifier}Node head;");
        subject.Add(
            $$"""
            {{new Contract("Me != 0", "Result<bool>()")}}
            public bool IsSteady()
            {
                Node node = Volatile.Read(ref head);
                if (node == null) return true;
                node = Volatile.Read(ref node.Inner) ?? node;
                return Volatile.Read(ref node.V) == Volatile.Read(ref node.V);
            }
            """
        );

        string source = draft.Choices.Mostly("alias of", 85, "node", "Volatile.Read(ref head)", "head ?? node");
        string alias = Detours.Into(draft, Parcel.Of("Node") with { IsPrivate = true }, source);
        string write = $"if (parcel != null) {{ {WriteThroughAlias(draft)} }}";
        string share = Share(draft);
        string steps = draft.Choices.Sometimes("shares before it writes", 40)
            ? $"{alias} {share} {write}"
            : $"{alias} {write} {share}";
        subject.Add($"{new Contract("Me == 0")} public void Post(int n) {{ var node = new Node(); {steps} }}");

        draft.Client.Instance();
        draft.Client.OnThread(0, "subject.Post(1);");
        if (source != "node")
            draft.Client.OnThread(0, "subject.Post(1);");
        draft.Client.OnThread(1, "Assert(subject.IsSteady());");
    }

    static string WriteThroughAlias(Draft draft)
    {
        string write = draft.Choices.Mostly(
            "writes by",
            40,
            "parcel.V = 1;",
            "parcel.Set();",
            "Interlocked.Increment(ref parcel.V);",
            "ref int place = ref parcel.V; place = 1;",
            "fixed (int* place = &parcel.V) *place = 1;",
            "Put(parcel);"
        );
        if (write == "Put(parcel);")
            draft.Subject.Add($"{new Contract("node != null && Allocated(node)")} void Put(Node node) => node.V = 1;");
        return write;
    }

    static string Share(Draft draft)
    {
        const string Store = "Volatile.Write(ref head, node);";
        switch (draft.Choices.Mostly<Sharing>(25))
        {
            case Sharing.Exchange:
                return "Interlocked.Exchange(ref head, node);";
            case Sharing.InsideAnother:
                return "Volatile.Write(ref head, new Node { Inner = node });";
            case Sharing.ByContract:
                draft.Subject.Add($"{new Contract("Me == 0 && Allocated(node)")} void Share(Node node) {{ {Store} }}");
                return "Share(node);";
            case Sharing.OutParameter:
                draft.Subject.Add("static void Copy(Node node, out Node into) => into = node;");
                return "Copy(node, out head);";
            case Sharing.InLoop:
                return $"for (int left = n; left > 0; left--) {Store}";
            case Sharing.OnOneBranch:
                return $"if (n == 1) {Store}";
            case Sharing.InFinally:
                return $"try {{ }} finally {{ {Store} }}";
            default:
                return Store;
        }
    }
}
