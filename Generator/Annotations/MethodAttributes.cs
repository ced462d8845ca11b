namespace RgCheck;

/// <summary>A precondition. It must be stable under the rely.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Constructor, AllowMultiple = true, Inherited = false)]
public sealed class RequiresAttribute(string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>A postcondition. It must be stable under the rely; an explicit <c>throw</c> skips it.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Constructor, AllowMultiple = true, Inherited = false)]
public sealed class EnsuresAttribute(string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>The method is the last call on its instance: the caller sees to it that every other has ended, and that none follows.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class TeardownAttribute : Attribute;

/// <summary>Under fair scheduling, every call returns.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class StarvationFreeAttribute : Attribute;
