using System.Text.RegularExpressions;

namespace RgCheck.Tests.Litmus;

/// <summary>A statement of a litmus thread. The local <c>a0</c> is known here by the register <c>r0</c> that reports it.</summary>
abstract partial record Statement(string Code)
{
    /// <summary>Leaves out the closing copies of locals to registers, which the proof makes in the step of each load.</summary>
    public static Statement[] ParseThread(string code) =>
        [
            .. code.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Where(text => !CopyPattern().IsMatch(text))
                .Select(Parse),
        ];

    static Statement Parse(string text)
    {
        if (LoadPattern().Match(text) is { Success: true, Groups: var load })
            return new Load(text, load["location"].Value, load["local"].Value);
        if (StorePattern().Match(text) is { Success: true, Groups: var store })
            return new Store(
                store["code"].Value,
                store["location"].Value,
                store["value"].Value,
                store["test"].Success ? store["test"].Value : null
            );
        return text.EndsWith("Barrier()", StringComparison.Ordinal)
            ? new Fence(text)
            : throw new FormatException($"'{text}' is no litmus statement.");
    }

    public static string RegisterOf(string local) => "r" + local[1..];

    [GeneratedRegex(@"^r(\d) = a\1$")]
    private static partial Regex CopyPattern();

    [GeneratedRegex(@"^int (?<local>a\d) = (?:(?<location>[xyz])|Volatile\.Read\(ref (?<location>[xyz])\))$")]
    private static partial Regex LoadPattern();

    [GeneratedRegex(
        @"^(?:if \((?<test>a\d) == 1\) )?(?<code>(?<location>[xyz]) = (?<value>a?\d)|(?:Volatile\.Write|Interlocked\.Exchange)\(ref (?<location>[xyz]), (?<value>a?\d)\))$"
    )]
    private static partial Regex StorePattern();

    public sealed record Fence(string Code) : Statement(Code);

    public abstract record Access(string Code, string Location) : Statement(Code);

    public sealed record Load(string Code, string Location, string Local) : Access(Code, Location);

    /// <param name="Value">A digit or a local.</param>
    /// <param name="OnlyIf">The local that must be 1 for the store to happen. Such a store ends its thread.</param>
    public sealed record Store(string Code, string Location, string Value, string? OnlyIf) : Access(Code, Location);
}
