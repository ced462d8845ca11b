using RgCheck.Logic.Memory;

namespace RgCheck.Logic.Program;

/// <summary>A harness. Each procedure takes the instance.</summary>
/// <param name="Exceptions">The runtime's own exceptions, by their names in <c>System</c>.</param>
public sealed record Scenario(
    string Name,
    SourceSpan Span,
    MemoryRules Model,
    bool HasOneWayBarriers,
    RuntimeType Type,
    Procedure Constructor,
    ImmutableArray<Procedure> Threads,
    ImmutableArray<Procedure> Finally,
    Func<string, RuntimeType> Exceptions
);
