using System.Diagnostics.CodeAnalysis;

namespace RgCheck;

/// <summary>
/// Only a thread for which the condition holds may touch the field. The name of a lock, or of an array of them, stands for holding it. On an
/// array, <c>"i => …"</c> speaks of element <c>i</c>; on a field of a node, <c>"n => …"</c> speaks of the node.
/// </summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property, AllowMultiple = true, Inherited = false)]
public sealed class GuardedByAttribute([StringSyntax("C#")] string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>While the condition holds for a thread, no other touches the field. At other times anyone may race on it.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property, AllowMultiple = true, Inherited = false)]
public sealed class OwnedWhenAttribute([StringSyntax("C#")] string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>
/// Holds whenever the lock in this field is free: entering yields it, and leaving needs it back. On an array of locks
/// or on <see cref="Processors"/>, <c>"i => …"</c> speaks of lock or CPU <c>i</c>.
/// </summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property, AllowMultiple = true, Inherited = false)]
public sealed class LockInvariantAttribute([StringSyntax("C#")] string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>State that only the proof uses: a field, a partial property, which takes no storage, or a property computed from such state.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property, Inherited = false)]
public sealed class GhostAttribute : Attribute;
