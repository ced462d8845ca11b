namespace System.Diagnostics.CodeAnalysis;

/// <summary>Editors know this attribute by its name, and .NET Standard lacks it.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
sealed class StringSyntaxAttribute(string syntax) : Attribute
{
    public string Syntax { get; } = syntax;
}
