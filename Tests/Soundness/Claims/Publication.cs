using RgCheck.Tests.Soundness.Drafting;
using RgCheck.Tests.Soundness.Pieces;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>Whoever finds a node sees what was written before it was published, in the node or beside it.</summary>
static class Publication
{
    enum Payload
    {
        InTheNode,
        InAnInnerNode,
        BesideTheNode,
    }

    public static void Write(Draft draft)
    {
        TypeDraft subject = draft.Subject;
        subject.Add("sealed class Node { public int V; public int State; public Node Inner; }");
        subject.Add($"{draft.StateModifier}Node head;");

        Payload payload = draft.Choices.Pick(
            nameof(Payload),
            [.. Enum.GetValues<Payload>(), Payload.BesideTheNode, Payload.BesideTheNode]
        );
        (string fact, string fill, string read) = payload switch
        {
            Payload.InTheNode => ("head.V == 1", "node.V = 1;", "node.V"),
            Payload.InAnInnerNode => (
                "head.Inner != null && head.Inner.V == 1",
                draft.Choices.Pick(
                    "inner",
                    "node.Inner = new Node { V = 1 };",
                    "node.Inner = new(); node.Inner.V = 1;"
                ),
                "node.Inner.V"
            ),
            _ => Beside(draft),
        };
        subject.Invariant($"head == null || (Allocated(head) && {fact})");

        string publish = draft.Choices.Pick(
            "publish",
            "Volatile.Write(ref head, node);",
            "head = node;",
            "Interlocked.Exchange(ref head, node);",
            "Interlocked.CompareExchange(ref head, node, null);"
        );
        string steps = draft.Choices.Sometimes("fills after publishing", 8)
            ? $"{publish} {fill}"
            : $"{fill} {Fillers.Between(draft)} {publish}";
        subject.Add($"{new Contract("Me == 0")} public void Post(int n) {{ var node = new Node(); {steps} }}");

        string find = draft.Choices.Pick("find", "Volatile.Read(ref head)", "head");
        subject.Add(
            $$"""
            {{new Contract("Me != 0", "Result<int>() != 0")}}
            public int Peek(int n) { Node node = {{find}}; if (node == null) return -1; {{Visit(
                draft
            )}} return {{read}}; }
            """
        );
        draft.Client.Instance();
        draft.Client.OnThread(0, "subject.Post(1);");
        draft.Client.OnThread(1, "Assert(subject.Peek(1) != 0);");
    }

    static (string Fact, string Fill, string Read) Beside(Draft draft)
    {
        Cell data = Cells.Latch(draft, "data", layerPercent: 35);
        string fill = Accesses.Write(draft, data, "1", plainPercent: 50);
        return ($"{data.Term} == 1", fill, Accesses.Read(draft, data, plainPercent: 70, ReadNeed.KnownSet));
    }

    /// <summary>What the reader does with the node first. A read through it comes after the read that found it.</summary>
    static string Visit(Draft draft)
    {
        if (!draft.Choices.Sometimes("reads through the node", 60))
            return Fillers.Between(draft);

        string read = draft.Choices.Mostly("read of the node", 80, "Volatile.Read(ref node.State)", "node.State");
        return draft.Choices.Pick(
            "use of that read",
            $"if ({read} == 9) return -1;",
            $"_ = {read};",
            $"int dead = {read};",
            $"if ({read} == 9) {{ }}",
            $"int zero = {read}; if ((zero & 0) != 0) return -1;",
            $"Ignore({read}); static void Ignore(int value) {{ }}",
            $"int late = {read}; if (n > 5) return late | 1;"
        );
    }
}
