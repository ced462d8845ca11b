using RgCheck.Engine.Reordering;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Barriers;

/// <summary>The phrases of the messages about order.</summary>
static class Wording
{
    public static string Name(Access access) =>
        access switch
        {
            { Text: "" } => "the critical section",
            { Strength: Strength.LockEntry } => $"the entry to '{access.Text}'",
            { Kind: AccessKind.Read } => $"the read of '{access.Text}'",
            { Kind: AccessKind.Write } => $"the write to '{access.Text}'",
            _ => $"the update of '{access.Text}'",
        };

    public static string Name(BarrierKind kind) =>
        kind switch
        {
            BarrierKind.ReadBarrier => "Volatile.ReadBarrier()",
            BarrierKind.WriteBarrier => "Volatile.WriteBarrier()",
            BarrierKind.VolatileRead => "Volatile.Read",
            BarrierKind.VolatileWrite => "Volatile.Write",
            BarrierKind.AcquireOrdering => "acquire ordering",
            BarrierKind.ReleaseOrdering => "release ordering",
            _ => "a full fence",
        };

    /// <param name="earlier">Null for the caller's accesses.</param>
    public static string Overtakes(Access later, Access? earlier) =>
        earlier is null ? $"{Name(later)} may run before what precedes the call" : OvertakesOwn(later, earlier);

    static string OvertakesOwn(Access later, Access earlier) =>
        $"{Name(later)} may run before {Name(earlier)} (line {earlier.Span.Line}{(later.Span.File == earlier.Span.File && earlier.Span.Start == later.Span.Start ? ", the time before" : "")})";

    public static string Advice(BarrierEdit edit) => Advice(edit, $"line {edit.Span.Line}");

    public static string Advice(BarrierEdit edit, string line) =>
        edit.Placement switch
        {
            Placement.At => $"use {Name(edit.Kind)} on {line}",
            Placement.Before => $"add {Name(edit.Kind)} before {line}",
            _ => $"add {Name(edit.Kind)} after {line}",
        };

    public static string Unmet(Violation violation, Requirement requirement) =>
        violation switch
        {
            { Earlier: { } earlier, Later: { } later } =>
                $"{Overtakes(later, earlier)}, against the [Ordered] on line {requirement.Span.Line}",
            { Earlier: { } load } =>
                $"'{violation.Routine?.Name}' must acquire, but what follows the call may run before {Name(load)}",
            { Later: { } owned } when requirement.Kind == RequirementKind.OwnedAfterCaller =>
                $"'{violation.Routine?.Name}' is atomic, but {Name(owned)} may run before the reads by which the caller learns that the precondition holds",
            { Later: { } store } =>
                $"'{violation.Routine?.Name}' must release, but {Name(store)} may run before what precedes the call",
            _ =>
                $"'{violation.Routine?.Name}' must be a full fence, but on some path what follows the call may run before what precedes it",
        };
}
