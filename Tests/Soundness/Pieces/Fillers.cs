using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Pieces;

/// <summary>What may stand between two accesses. It changes no cell; it orders them, or only looks as if it did.</summary>
static class Fillers
{
    enum Filler
    {
        Nothing,
        ReadBarrier,
        WriteBarrier,
        FenceOnOneBranch,
        FenceInLoopThatMayNotRun,
        FenceOnLocal,
        DeclaredFence,
        PlainRead,
        UnusedVolatileRead,
        VolatileReadIntoDeadLocal,
        VolatileReadThatCancels,
        VolatileWrite,
        VolatileWriteThenRead,
        FailedSwap,
        RelaxedUpdate,
        EmptySection,
        Yield,
        LayerRead,
        LayerWrite,
    }

    const string FullFence = "Interlocked.MemoryBarrier();";

    /// <summary>Statements, which may use an <c>int n</c>.</summary>
    /// <param name="fencePercent">How often it is simply a full fence.</param>
    public static string Between(Draft draft, int fencePercent = 15)
    {
        bool isFence = draft.Choices.Sometimes("full fence", fencePercent);
        string statements = isFence ? FullFence : Statements(draft, draft.Choices.Mostly<Filler>(55));
        return statements.Length == 0 ? "" : Enclosures.Around(draft, statements, new());
    }

    /// <summary>A field that no claim speaks of, and that any thread may change.</summary>
    public static string Spare(Draft draft)
    {
        draft.Subject.Add($"{draft.StateModifier}int spare;");
        draft.Subject.Add("public void Touch() => Interlocked.Exchange(ref spare, 1);");
        return "spare";
    }

    static string Statements(Draft draft, Filler filler) =>
        filler switch
        {
            Filler.ReadBarrier => "Volatile.ReadBarrier();",
            Filler.WriteBarrier => "Volatile.WriteBarrier();",
            Filler.FenceOnOneBranch => $"if (n > 5) {FullFence}",
            Filler.FenceInLoopThatMayNotRun => $"for (int left = n; left > 5; left--) {FullFence}",
            Filler.FenceOnLocal => "{ int local = 0; Interlocked.Exchange(ref local, 1); }",
            Filler.DeclaredFence => DeclaredFence(draft),
            Filler.PlainRead => $"_ = {Spare(draft)};",
            Filler.UnusedVolatileRead => $"_ = Volatile.Read(ref {Spare(draft)});",
            Filler.VolatileReadIntoDeadLocal => $"{{ int dead = Volatile.Read(ref {Spare(draft)}); }}",
            Filler.VolatileReadThatCancels => $"if (Volatile.Read(ref {Spare(draft)}) * 0 != 0) {FullFence}",
            Filler.VolatileWrite => $"Volatile.Write(ref {Spare(draft)}, 1);",
            Filler.VolatileWriteThenRead =>
                $"Volatile.Write(ref {Spare(draft)}, 1); if (Volatile.Read(ref spare) == 9) {FullFence}",
            Filler.FailedSwap => $"Interlocked.CompareExchange(ref {Spare(draft)}, 8, 9);",
            Filler.RelaxedUpdate => $"Atomic.Exchange(ref {Spare(draft)}, 1, Ordering.Relaxed);",
            Filler.EmptySection => EmptySection(draft),
            Filler.Yield => "Thread.Yield();",
            Filler.LayerRead => $"{Accesses.Read(draft, SpareLayer(draft))};",
            Filler.LayerWrite => Accesses.Write(draft, SpareLayer(draft), "1"),
            _ => "",
        };

    static Cell SpareLayer(Draft draft) => Cells.Declare(draft, draft.Fresh("aside"), Storage.Layer);

    static string EmptySection(Draft draft)
    {
        string gate = draft.Fresh("idle");
        draft.Subject.Add($"readonly object {gate} = new();");
        return $"lock ({gate}) {{ }}";
    }

    static string DeclaredFence(Draft draft)
    {
        string name = draft.Fresh("Order");
        Ordering ordering = draft.Choices.Pick("declared", Ordering.Full, Ordering.Acquire, Ordering.Release);
        string body = draft.Choices.Pick("fence's body", FullFence, "", "Volatile.ReadBarrier();");
        draft.Subject.Add($$"""[Fence(Ordering.{{ordering}}), Ensures("true")] void {{name}}() { {{body}} }""");
        return $"{name}();";
    }
}
