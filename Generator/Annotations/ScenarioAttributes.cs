namespace RgCheck;

/// <summary>A harness: it is constructed, its <c>[Thread]</c> methods run side by side, then its <c>[Finally]</c> method runs.</summary>
/// <param name="model">The memory model to check under.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ScenarioAttribute(MemoryModel model = MemoryModel.DotNet) : Attribute
{
    /// <summary>The memory model to check under.</summary>
    public MemoryModel Model { get; } = model;

    /// <summary>
    /// If given, only executions that stop a thread which could go on at most so many times are tried. Left out, there is
    /// no bound.
    /// </summary>
    public int Preemptions { get; set; }
}

/// <summary>One thread of a scenario.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ThreadAttribute : Attribute;

/// <summary>Runs after all threads of a scenario have ended.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class FinallyAttribute : Attribute;
