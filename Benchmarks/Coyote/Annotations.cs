using Microsoft.Coyote.Specifications;

namespace RgCheck;

// Stand-ins for the annotations that scenarios use, so that a case compiles for Coyote with no edit.

/// <summary>Coyote ignores the model: it runs one thread at a time.</summary>
public enum MemoryModel
{
    Sequential,
    X86Tso,
    Arm64,
    DotNet,
}

[AttributeUsage(AttributeTargets.Class)]
public sealed class ScenarioAttribute(MemoryModel model = MemoryModel.DotNet) : Attribute
{
    public MemoryModel Model { get; } = model;

    public int Preemptions { get; set; }
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class ThreadAttribute : Attribute;

[AttributeUsage(AttributeTargets.Method)]
public sealed class FinallyAttribute : Attribute;

public static class Spec
{
    public static void Assert(bool condition) => Specification.Assert(condition, "The scenario's assertion failed.");
}
