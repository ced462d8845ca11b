namespace RgCheck;

/// <summary>Only a thread for which the condition holds may touch the field. On an array, <c>"i => …"</c> speaks of element <c>i</c>.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property, AllowMultiple = true, Inherited = false)]
public sealed class GuardedByAttribute(string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>While the condition holds for a thread, no other touches the field. At other times anyone may race on it.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property, AllowMultiple = true, Inherited = false)]
public sealed class OwnedWhenAttribute(string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>State that only the proof uses: a field, or a partial property, which takes no storage.</summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property, Inherited = false)]
public sealed class GhostAttribute : Attribute;
