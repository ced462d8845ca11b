using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Exploration;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>An access, a call or a <c>throw</c> in the source, for which the compiler writes a site.</summary>
/// <param name="Member">As a <see cref="CodeSite"/> has it, after <see cref="NameInSource"/>.</param>
/// <param name="Whole">All of it. For an access by <c>Volatile</c>, <c>Interlocked</c> or <c>Atomic</c>, this is the call.</param>
/// <param name="Named">The variable of an access; otherwise the same as the whole.</param>
sealed record StatementPart(SiteKind Kind, string Member, IOperation Whole, IOperation Named)
{
    public bool IsLocal =>
        Member != CodeSite.Indirect && Named is ILocalReferenceOperation or IParameterReferenceOperation;

    /// <summary>The compiler keeps a property, a parameter or a local <c>x</c> in a field with a name like <c>&lt;x&gt;5__2</c>.</summary>
    public static string NameInSource(string member)
    {
        // The method of a local function F is named like <Outer>g__F|0_0.
        int function = member.IndexOf(">g__", StringComparison.Ordinal);
        int bar = member.IndexOf('|');
        if (function >= 0 && bar > function)
            return member[(function + ">g__".Length)..bar];

        int end = member.IndexOf('>');
        return member.StartsWith("<", StringComparison.Ordinal) && end > 1 ? member[1..end] : member;
    }
}
