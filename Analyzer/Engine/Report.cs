using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine;

/// <summary>One diagnostic. <paramref name="Fix"/> holds every barrier that its type needs.</summary>
public sealed record Report(Finding Finding, ImmutableArray<BarrierEdit> Fix, ImmutableArray<Step>? Trace = null);
