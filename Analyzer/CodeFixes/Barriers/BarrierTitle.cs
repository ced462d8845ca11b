using RgCheck.Logic.Memory;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>Says what a fix adds: "Add 2 volatile reads and a full fence".</summary>
static class BarrierTitle
{
    public static string For(IEnumerable<BarrierEdit> edits)
    {
        var parts = edits
            .GroupBy(edit => edit.Kind)
            .OrderBy(group => group.Key)
            .Select(group => Count(group.Count(), Noun(group.Key)))
            .ToList();
        return parts.Count == 1
            ? $"Add {parts[0]}"
            : $"Add {string.Join(", ", parts.Take(parts.Count - 1))} and {parts[^1]}";
    }

    static string Count(int count, string noun) =>
        count == 1 ? $"{(noun[0] == 'a' ? "an" : "a")} {noun}" : FormattableString.Invariant($"{count} {noun}s");

    static string Noun(BarrierKind kind) =>
        kind switch
        {
            BarrierKind.VolatileRead => "volatile read",
            BarrierKind.VolatileWrite => "volatile write",
            BarrierKind.ReadBarrier => "read barrier",
            BarrierKind.WriteBarrier => "write barrier",
            BarrierKind.AcquireOrdering => "acquire ordering",
            BarrierKind.ReleaseOrdering => "release ordering",
            _ => "full fence",
        };
}
