using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine;

/// <summary>One diagnostic. <paramref name="Fix"/> holds every barrier that its type needs.</summary>
public sealed record Report(Finding Finding, ImmutableArray<BarrierEdit> Fix, ImmutableArray<Step>? Trace = null);

/// <summary>An access of a failing execution, in the order in which they take effect.</summary>
/// <param name="Ahead">The thread's earlier access that it overtakes, in words; empty if there is none.</param>
/// <param name="Overtakes">The position of that access in the execution, if it takes effect before the failure.</param>
/// <param name="Repeats">Whether it is part of a loop that the execution then goes round for ever.</param>
public sealed record Step(SourceSpan Span, string Thread, string Action, string Ahead, int? Overtakes, bool Repeats)
{
    public string Text =>
        $"{(Repeats ? "again and again: " : "")}{Thread} {Action} (line {Span.Line}){(Ahead == "" ? "" : ", ahead of " + Ahead)}";
}
