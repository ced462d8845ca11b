using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Puts an execution into the user's words.</summary>
static class Traces
{
    const int StepsInAMessage = 5;

    /// <param name="starved">The one thread that waits while others go on.</param>
    public static Finding Hang(Session session, State state, int? starved = null)
    {
        (int Thread, Origin At)[] stuck = [.. state.Threads.Select((thread, number) => (number, thread)).Where(each => each.thread.Frames.Count > 0 && each.number == (starved ?? each.number)).Select(each =>
            (each.number, each.thread.Pending.FindLast(entry => entry.IsReal)?.Origin ?? each.thread.Frames.FindLast(frame => !frame.Code.Procedure.IsModel).Op.Instruction.Origin))];
        return new(Rule.WaitsForEver, string.Join(" and ", stuck.Select(each => $"{session.Harness.NameOf(each.Thread)} {(starved is null ? "waits for ever" : "starves")} at '{each.At.Text}' (line {each.At.Span.Line})")), stuck[0].At.Span);
    }

    public static ImmutableArray<Step> Steps(Session session, List<Event> trace) => [.. trace.Select(step => new Step(step.Access.Origin.Span, (step.Repeats ? "again and again: " : "") + Describe(session, step)))];

    /// <summary>The last steps, for a message of one line.</summary>
    public static string Summary(Session session, List<Event> trace) => trace.Count == 0 ? "" : (trace[0].Repeats ? ", with " : ", after ") + LastSteps(session, trace);

    public static string LastSteps(Session session, List<Event> trace) => trace.FindIndex(step => step.Repeats) is >= 0 and var loop
        ? $"{(loop > 0 ? Last(session, trace.GetRange(0, loop)) + "; then " : "")}this loop for ever: {Last(session, trace.GetRange(loop, trace.Count - loop))}"
        : Last(session, trace);

    public static string Name(Entry access) => $"the {(access.Kind == AccessKind.Read ? "read of" : access.Kind == AccessKind.Write ? "write to" : "update of")} '{access.Origin.Text}'";

    static string Last(Session session, List<Event> trace) => (trace.Count > StepsInAMessage + 1 ? trace.Count - StepsInAMessage : 0) is var skipped and > 0
        ? $"{skipped} steps and then {Last(session, trace.GetRange(skipped, StepsInAMessage))}"
        : string.Join("; ", trace.Select(step => Describe(session, step)));

    static string Describe(Session session, Event step)
    {
        Entry access = step.Access;
        string Show(Value value) => Format(session, value, access.Type);
        string what = step.Action ?? (access.Kind, step.Written) switch
        {
            (AccessKind.Write, { } written) => $"writes {Show(written)} to '{access.Origin.Text}'",
            (AccessKind.Update, { } written) => $"changes '{access.Origin.Text}' from {Show(step.Read)} to {Show(written)}",
            _ => $"reads {Show(step.Read)} from '{access.Origin.Text}'",
        };
        return $"{session.Harness.NameOf(step.Thread)} {what} (line {access.Origin.Span.Line}){(step.Overtaken is { } earlier ? $", ahead of {Name(earlier)} on line {earlier.Origin.Span.Line}" : "")}";
    }

    public static string Format(Session session, Value value, DataType type) => (value.Kind, type) switch
    {
        (ValueKind.Number, BoolType) => value.IsNull ? "false" : "true",
        (ValueKind.Number, IntegerType { IsSigned: false }) => FormattableString.Invariant($"{(ulong)value.Bits}"),
        (ValueKind.Number, OpaqueType { IsWide: false }) => FormattableString.Invariant($"{BitConverter.Int64BitsToDouble(value.Bits)}"),
        (ValueKind.Number, not (IntegerType or OpaqueType)) when value.IsNull => "null",
        (ValueKind.Number, _) => FormattableString.Invariant($"{value.Bits}"),
        (ValueKind.Object or ValueKind.Address, _) => FormattableString.Invariant($"{session.Objects[value.Object].Type?.Name ?? session.Objects[value.Object].Heap?.Name ?? "block"}#{Objects.Serial(value.Object)}{Objects.Offset(value)}"),
        (ValueKind.Closure, _) => "a delegate",
        (ValueKind.Freed, _) => "'freed'",
        _ => "any value",
    };
}
