using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace RgCheck;

/// <summary>Proves this partial type. Any thread may call any non-private member whenever its precondition holds.</summary>
/// <param name="model">The memory model to check under.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class VerifiedAttribute(MemoryModel model = MemoryModel.DotNet) : Attribute
{
    /// <summary>The memory model to check under.</summary>
    public MemoryModel Model { get; } = model;

    /// <summary>How many threads use an instance. Left out, the proof covers any number.</summary>
    public int Threads { get; set; }
}

/// <summary>Generated code puts this on a type whose model a setting chose, so that its clients in other assemblies know.</summary>
/// <param name="model">The model that the type is checked under.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CheckedUnderAttribute(MemoryModel model) : Attribute
{
    /// <summary>The model that the type is checked under.</summary>
    public MemoryModel Model { get; } = model;
}

/// <summary>Holds after construction and after every step.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class InvariantAttribute([StringSyntax("C#")] string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>What the steps of other threads may do, as seen by <see cref="Spec.Me"/>. Reflexive and transitive.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class RelyAttribute([StringSyntax("C#")] string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}

/// <summary>What each of my steps does. It must imply every other thread's rely; left out, it is exactly that.</summary>
/// <param name="condition">A C# expression, with the members of <see cref="Spec"/> in scope.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class GuaranteeAttribute([StringSyntax("C#")] string condition) : Attribute
{
    /// <summary>A C# expression, with the members of <see cref="Spec"/> in scope.</summary>
    public string Condition { get; } = condition;
}
