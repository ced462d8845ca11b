using RgCheck.Logic;

namespace RgCheck.Engine;

/// <summary>One row of a failing execution. The rows are in the order in which they take effect.</summary>
/// <param name="Ahead">The thread's earlier access that it overtakes, in words; empty if there is none.</param>
/// <param name="Overtakes">
/// The position of that access in the execution, if it takes effect before the failure. It can be an earlier position: a
/// read that overtakes another is listed after it, with the older value that it got.
/// </param>
/// <param name="Repeats">Whether it is part of a loop that the execution then goes round for ever.</param>
public sealed record Step(SourceSpan Span, string Thread, string Action, string Ahead, int? Overtakes, bool Repeats)
{
    /// <summary>Where it is, in words: "line 7", "line 7 of Mailbox.cs", or a method that has no source.</summary>
    public string Where { get; init; } = $"line {Span.Line}";

    /// <summary>Whether this row is the failure itself, and not a step that leads to it.</summary>
    public bool IsFailure { get; init; }

    public string Text
    {
        get
        {
            string repetition = Repeats ? "again and again: " : "";
            string reordering = Ahead == "" ? "" : $", ahead of {Ahead}";
            return $"{repetition}{Thread} {Action} ({Where}){reordering}";
        }
    }
}
