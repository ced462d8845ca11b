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
        (int Thread, Origin At)[] stuck =
        [
            .. state
                .Threads.Select((thread, number) => (number, thread))
                .Where(each => each.thread.Frames.Count > 0 && each.number == (starved ?? each.number))
                .Select(each =>
                    (
                        each.number,
                        each.thread.Pending.FindLast(entry => entry.IsReal)?.Origin
                            ?? each.thread.Frames.FindLast(frame => !frame.Code.Procedure.IsModel).Op.Instruction.Origin
                    )
                ),
        ];
        return new(
            Rule.WaitsForEver,
            string.Join(
                " and ",
                stuck.Select(each =>
                    $"{session.Harness.NameOf(each.Thread)} {(starved is null ? "waits for ever" : "starves")} at '{each.At.Text}' (line {each.At.Span.Line})"
                )
            ),
            stuck[0].At.Span
        );
    }

    public static ImmutableArray<Step> Steps(Session session, List<Event> trace)
    {
        // What a library call does inside is one step, unless another thread comes between.
        bool IsInside(Event step) =>
            step.Action is null
            && session.Objects.FieldAt(step.Access.Cell)?.Owner.StartsWith("RgCheckModels", StringComparison.Ordinal)
                == true;
        List<Event> shown =
        [
            .. trace.Where(
                (step, i) =>
                    i == 0
                    || !IsInside(step)
                    || (step.Thread, step.Access.Origin, step.Repeats)
                        != (trace[i - 1].Thread, trace[i - 1].Access.Origin, trace[i - 1].Repeats)
            ),
        ];
        return
        [
            .. shown.Select(
                (step, i) =>
                    new Step(
                        step.Access.Origin.Span,
                        session.Harness.NameOf(step.Thread),
                        IsInside(step) ? $"is in '{step.Access.Origin.Text}'" : Action(session, step),
                        step.Overtaken is { } earlier ? $"{Name(earlier)} on line {earlier.Origin.Span.Line}" : "",
                        shown.FindIndex(i + 1, later =>
                            later.Thread == step.Thread && later.Access.Origin == step.Overtaken?.Origin
                        )
                            is >= 0
                                and var overtaken
                            ? overtaken
                            : null,
                        step.Repeats
                    )
            ),
        ];
    }

    /// <summary>The last steps, for a message of one line.</summary>
    public static string Summary(Session session, List<Event> trace) =>
        trace.Count == 0 ? "" : (trace[0].Repeats ? ", with " : ", after ") + LastSteps(session, trace);

    public static string LastSteps(Session session, List<Event> trace)
    {
        ILookup<bool, Step> steps = Steps(session, trace)
            .ToLookup(step => step.Repeats, step => step with { Repeats = false });
        return !steps.Contains(true)
            ? Last([.. steps[false]])
            : $"{(steps.Contains(false) ? Last([.. steps[false]]) + "; then " : "")}this loop for ever: {Last([.. steps[true]])}";
    }

    public static string Name(Entry access) =>
        $"the {(access.Kind == AccessKind.Read ? "read of" : access.Kind == AccessKind.Write ? "write to" : "update of")} '{access.Origin.Text}'";

    static string Last(Step[] steps) =>
        steps.Length > StepsInAMessage + 1
            ? $"{steps.Length - StepsInAMessage} steps and then {Last([.. steps.Skip(steps.Length - StepsInAMessage)])}"
            : string.Join("; ", steps.Select(step => step.Text));

    static string Action(Session session, Event step)
    {
        Entry access = step.Access;
        string Show(Value value) => Format(session, value, access.Type);
        return step.Action
            ?? (access.Kind, step.Written) switch
            {
                (AccessKind.Write, { } written) => $"writes {Show(written)} to '{access.Origin.Text}'",
                (AccessKind.Update, { } written) =>
                    $"changes '{access.Origin.Text}' from {Show(step.Read)} to {Show(written)}",
                _ => $"reads {Show(step.Read)} from '{access.Origin.Text}'",
            };
    }

    public static string Format(Session session, Value value, DataType type) =>
        (value.Kind, type) switch
        {
            (ValueKind.Number, BoolType) => value.IsNull ? "false" : "true",
            (ValueKind.Number, IntegerType { IsSigned: false }) => FormattableString.Invariant($"{(ulong)value.Bits}"),
            (ValueKind.Number, OpaqueType { IsWide: false }) => FormattableString.Invariant(
                $"{BitConverter.Int64BitsToDouble(value.Bits)}"
            ),
            (ValueKind.Number, not (IntegerType or OpaqueType)) when value.IsNull => "null",
            (ValueKind.Number, _) => FormattableString.Invariant($"{value.Bits}"),
            (ValueKind.Object or ValueKind.Address, _) => FormattableString.Invariant(
                $"{session.Objects[value.Object].Type?.Name ?? session.Objects[value.Object].Heap?.Name ?? "block"}#{Objects.Serial(value.Object)}{Objects.Offset(value)}"
            ),
            (ValueKind.Closure, _) => "a delegate",
            (ValueKind.Freed, _) => "'freed'",
            _ => "any value",
        };
}
