using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.Engine.Exploring;

/// <summary>Puts an execution into the user's words.</summary>
static class Traces
{
    /// <param name="starved">The one thread that waits while others go on.</param>
    public static Finding Hang(State state, int? starved = null)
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
                            ?? each.thread.Frames[^1].Op.Instruction.Origin
                    )
                ),
        ];
        return new(
            Rule.WaitsForEver,
            string.Join(
                " and ",
                stuck.Select(each =>
                    $"{Client.NameOf(each.Thread)} {(starved is null ? "waits for ever" : "starves")} at '{each.At.Text}' (line {each.At.Span.Line})"
                )
            ),
            stuck[0].At.Span
        );
    }

    public static ImmutableArray<Step> Steps(Session session, List<Event> trace)
    {
        Step Describe(Event step, int position)
        {
            // A read that gets an older value is listed after the read that it overtakes.
            int overtaken = trace.FindIndex(0, position, earlier => ReferenceEquals(earlier.Access, step.Overtaken));
            if (overtaken < 0)
            {
                overtaken = trace.FindIndex(position + 1, later =>
                    later.Thread == step.Thread && later.Access.Origin == step.Overtaken?.Origin
                );
            }
            return new(
                step.Access.Origin.Span,
                Client.NameOf(step.Thread),
                Action(session, step),
                step.Overtaken is { } earlier ? $"{Name(earlier)} on line {earlier.Origin.Span.Line}" : "",
                overtaken < 0 ? null : overtaken,
                step.Repeats
            );
        }

        return [.. trace.Select(Describe)];
    }

    static string Name(Entry access) =>
        $"the {(access.Kind == AccessKind.Read ? "read of" : access.Kind == AccessKind.Write ? "write to" : "update of")} '{access.Origin.Text}'";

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
                $"{session.Objects[value.Object].Heap?.Name ?? "block"}#{Objects.Serial(value.Object)}{Objects.Offset(value)}"
            ),
            (ValueKind.Freed, _) => "'freed'",
            _ => "any value",
        };
}
