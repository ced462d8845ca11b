using System.Diagnostics.CodeAnalysis;

namespace RgCheck;

/// <summary>A precondition. It must be stable under the rely.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Constructor, AllowMultiple = true, Inherited = false)]
public sealed class RequiresAttribute([StringSyntax("C#")] string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>A postcondition. It must be stable under the rely; an explicit <c>throw</c> skips it.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Constructor, AllowMultiple = true, Inherited = false)]
public sealed class EnsuresAttribute([StringSyntax("C#")] string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>
/// The method takes effect in one step on the type's abstract state: its <c>[Ghost]</c> members that are not private. Those
/// that no condition names outside <c>Old</c> stay as they are. Verified callers see nothing else of the method.
/// </summary>
/// <param name="condition">A C# expression that relates the state before the step, the state after it, and the result.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class AtomicAttribute([StringSyntax("C#")] string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>The method is the last call on its instance: the caller sees to it that every other has ended, and that none follows.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class TeardownAttribute : Attribute;
