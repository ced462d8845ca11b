using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;

namespace RgCheck.Engine.Reordering;

/// <summary>Two accesses that must stay in order and may not. A missing one is the caller's.</summary>
/// <param name="Requirement">The annotation that asks for the order; null if a proof rule does.</param>
sealed record Violation(Access? Earlier, Access? Later, Requirement? Requirement = null, Routine? Routine = null);
