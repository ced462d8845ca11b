using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness.Claims;

/// <summary>
/// A method sets a variable of its caller's, does something else, and reads it back. The client makes the method's arguments
/// overlap, and races on the variable if the method uses it atomically.
/// </summary>
static class Arguments
{
    /// <summary>A way to pass the variable <c>cells[0].V</c> of the client.</summary>
    /// <param name="Parameter">Its type, with the modifier. <c>@</c> stands for the type of the variable.</param>
    /// <param name="Clear">The statement that zeroes it through the parameter <c>b</c>.</param>
    sealed record Alias(string Name, string Parameter, string Argument, string Clear)
    {
        public override string ToString() => Name;
    }

    /// <summary>Types for the variable, each with a value that is not its default.</summary>
    static readonly (string Type, string Full)[] Scalars =
    [
        ("int", "1"),
        ("bool", "true"),
        ("nint", "1"),
        ("DayOfWeek", "DayOfWeek.Monday"),
    ];

    static readonly Alias[] Aliases =
    [
        new("value", "@", "cells[0].V", "b = default;"),
        new("ref", "ref @", "ref cells[0].V", "b = default;"),
        new("out", "out @", "out cells[0].V", "b = default;"),
        new("ref to a type parameter", "ref T", "ref cells[0].V", "b = default;"),
        new("ref to a type parameter", "ref T", "ref cells[0].V", "b = default;"),
        new("ref to the struct", "ref Pair", "ref cells[0]", "b.V = default;"),
        new("ref to the struct, whole", "ref Pair", "ref cells[0]", "b = default;"),
        new("struct as a type parameter", "ref T", "ref cells[0]", "b = default;"),
        new("array", "Pair[]", "cells", "if (b != null && b.Length > 0) b[0].V = default;"),
        new("array of a type parameter", "T[]", "cells", "if (b != null && b.Length > 0) b[0] = default;"),
        new("span", "Span<Pair>", "cells", "if (b.Length > 0) b[0].V = default;"),
        new(
            "static",
            "int",
            "0",
            "if (Outside.Cells != null && Outside.Cells.Length > 0) Outside.Cells[0].V = default;"
        ),
    ];

    public static void Write(Draft draft)
    {
        bool isShared = draft.Choices.Sometimes("used atomically", 15);
        (string type, string full) = isShared ? Scalars[0] : draft.Choices.Pick("variable", Scalars);
        draft.AddType($"public struct Pair {{ public {type} V, W; }}");
        draft.AddType("public static class Outside { public static Pair[] Cells; }");
        draft.Client.Instance();
        draft.Client.Add("readonly Pair[] cells = Outside.Cells = new Pair[1];");

        (string parameter, string argument, string place) = draft.Choices.Mostly(
            "first parameter",
            60,
            ($"ref {type}", "ref cells[0].V", "a"),
            ($"out {type}", "out cells[0].V", "a"),
            ("ref Pair", "ref cells[0]", "a.V")
        );
        Alias alias = isShared ? Aliases[0] : draft.Choices.Mostly("alias", 15, Aliases);
        string typeParameter = alias.Parameter.Contains('T', StringComparison.Ordinal) ? "<T>" : "";
        string second = alias.Parameter.Replace("@", type, StringComparison.Ordinal);

        string set = $"{place} = {full};";
        string steps = draft.Choices.Sometimes("clears first", 25) ? $"{alias.Clear} {set}" : $"{set} {alias.Clear}";
        if (isShared)
            steps = Share(draft, place, steps);

        bool claimsResult = isShared || draft.Choices.Sometimes("claims the result", 50);
        var contract = new Contract(Ensures: claimsResult ? $"Result<{type}>() == {full}" : $"{place} == {full}");
        draft.Subject.Add(
            $"{contract} public {type} Run{typeParameter}({parameter} a, {second} b) {{ {steps} return {place}; }}"
        );
        draft.Client.OnThread(0, $"Assert(subject.Run({argument}, {alias.Argument}) == {full});");
    }

    /// <summary>Adds an atomic use of the variable, which allows the client to race on it.</summary>
    static string Share(Draft draft, string place, string steps)
    {
        string atomic = draft.Choices.Pick(
            "atomic use",
            $"Interlocked.Exchange(ref {place}, 1);",
            $"Volatile.Write(ref {place}, 1);",
            $"if (b == 9) Interlocked.Increment(ref {place});"
        );
        draft.Client.OnThread(1, "Volatile.Write(ref cells[0].V, 0);");
        return draft.Choices.Pick(
            "atomic use comes",
            $"{place} = 1; {atomic} {steps}",
            $"{steps} {atomic}",
            $"{steps} if ({place} == 1) return {place}; {atomic} return 1;"
        );
    }
}
