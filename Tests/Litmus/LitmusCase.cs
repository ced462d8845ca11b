using System.Text.Json;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Litmus;

/// <summary>
/// A line of <c>cases.jsonl</c>: a few threads over x, y and z, and an outcome. herd7 7.57 computed which models allow
/// it, from its own definitions of SC, x86-TSO and AArch64 and from this project's reading of .NET's model.
/// </summary>
sealed record LitmusCase(string Name, string[] Threads, string Outcome, Dictionary<MemoryModel, bool> Allowed)
{
    public static IReadOnlyList<LitmusCase> All { get; } =
    [
        .. File.ReadLines(Path.Combine(TestSolver.RepositoryRoot, "Tests", "Litmus", "cases.jsonl"))
            .Select(line => JsonSerializer.Deserialize<LitmusCase>(line, JsonSerializerOptions.Web)!),
    ];

    /// <summary>The classic test that this one varies, such as MP or IRIW.</summary>
    public string Shape => Name[..Name.LastIndexOf('-')];
}
