namespace RgCheck;

/// <summary>The method orders accesses as declared. It is judged under the model of its type, else under <see cref="MemoryModel.DotNet"/>.</summary>
/// <param name="ordering">The order that callers may count on.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class FenceAttribute(Ordering ordering) : Attribute
{
    /// <summary>The order that callers may count on.</summary>
    public Ordering Ordering { get; } = ordering;
}

/// <summary>In this method or type, each access to one field is ordered before each later access to another.</summary>
/// <param name="first">The field whose accesses come first.</param>
/// <param name="second">The field whose accesses may not overtake them.</param>
[AttributeUsage(
    AttributeTargets.Method | AttributeTargets.Class | AttributeTargets.Struct,
    AllowMultiple = true,
    Inherited = false
)]
public sealed class OrderedAttribute(string first, string second) : Attribute
{
    /// <summary>The field whose accesses come first.</summary>
    public string First { get; } = first;

    /// <summary>The field whose accesses may not overtake them.</summary>
    public string Second { get; } = second;
}
