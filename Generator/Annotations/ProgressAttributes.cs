namespace RgCheck;

/// <summary>Under fair scheduling, every call returns. On a type, it speaks of each method that is not private.</summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class StarvationFreeAttribute : Attribute
{
    /// <summary>The name of a method that some other thread keeps calling for as long as this one waits for a <see cref="Spec.Partner"/>.</summary>
    public string? Given { get; set; }
}

/// <summary>
/// Under fair scheduling, some thread gets through: a call can be held up for ever only by an endless stream of other calls.
/// On a type, it speaks of each method that is not private.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class DeadlockFreeAttribute : Attribute
{
    /// <inheritdoc cref="StarvationFreeAttribute.Given"/>
    public string? Given { get; set; }
}

/// <summary>The callers' side of a promise of progress: a thread that meets this method's precondition between calls will call it.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ObligationAttribute : Attribute;

/// <summary>The lock in this field, or each in this array, is taken only after those of lower levels.</summary>
/// <param name="level">Its place in the order.</param>
[AttributeUsage(AttributeTargets.Field, Inherited = false)]
public sealed class LockLevelAttribute(int level) : Attribute
{
    /// <summary>Its place in the order.</summary>
    public int Level { get; } = level;
}
