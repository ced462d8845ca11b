namespace RgCheck.Logic.Memory;

/// <summary>The ways to order accesses, cheapest first.</summary>
public enum BarrierKind
{
    VolatileRead,
    VolatileWrite,

    /// <summary>On a call of <c>Atomic</c>, as is the next. Both together make <c>Ordering.Full</c>.</summary>
    AcquireOrdering,
    ReleaseOrdering,
    ReadBarrier,
    WriteBarrier,
    FullFence,
}

public enum Placement
{
    /// <summary>On the expression that names the location: <c>x</c>, <c>this.x</c>, <c>a[i]</c>; or on a call of <c>Atomic</c>.</summary>
    At,

    /// <summary>Before a statement, or before the expression of an expression-bodied member.</summary>
    Before,

    /// <summary>After a statement, or after the expression of an expression-bodied member that returns nothing.</summary>
    After,
}

/// <summary>One edit that adds order to the source.</summary>
public sealed record BarrierEdit(BarrierKind Kind, Placement Placement, SourceSpan Span);
