namespace RgCheck.RuntimeModels;

/// <summary>
/// The entry to this project. The explorer runs the runtime's own IL as far down as it can, and a <em>model</em> stands in
/// for each method below that: threads, monitors, wait handles, the pool's queue, timers, clocks and what the JIT or the
/// virtual machine provides. Models are only ever interpreted. They never run natively.
/// <para>
/// Each public method of a class with this attribute replaces the method of that name in the named types, which are given
/// by their metadata names. The receiver comes first, and the type's type parameters before the method's. Parameters must
/// have the same types, but one whose type cannot be named here may be a base class of it, or a struct of its size. A
/// constructor is called <c>Constructor</c>.
/// </para>
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
sealed class ReplacesAttribute(params string[] types) : Attribute
{
    public IReadOnlyList<string> Types => types;
}

/// <summary>An extern method that calls a private method of the runtime. They are matched as for <see cref="ReplacesAttribute"/>.</summary>
/// <param name="type">Its metadata name, with ", Assembly" after it unless it is in the core library.</param>
[AttributeUsage(AttributeTargets.Method)]
sealed class CallsAttribute(string type, string method) : Attribute
{
    public string Type => type;
    public string Method => method;
}

/// <summary>An extern method that gives a <c>ref</c> to a private field of the runtime.</summary>
[AttributeUsage(AttributeTargets.Method)]
sealed class FieldAttribute(string type, string name) : Attribute
{
    public string Type => type;
    public string Name => name;
}

/// <summary>An extern method that the explorer itself carries out. It finds it by its name.</summary>
[AttributeUsage(AttributeTargets.Method)]
sealed class NativeAttribute : Attribute;
