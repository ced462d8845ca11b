using RgCheck.Logic.Terms;

namespace RgCheck.Engine.Proving;

/// <summary>That the goal follows from what is given. It has no literals left.</summary>
/// <param name="Section">Only claims of one section share a query.</param>
sealed record Claim(string Section, Term Given, Term Goal);

/// <summary>How hard to try a claim that has quantifiers or bit operations, which a query only approximates.</summary>
enum Effort
{
    /// <summary>The first approximation only.</summary>
    Slight,

    Coarse,

    /// <summary>More instances of quantifiers, and exact bit operations, on a part of the budget.</summary>
    Fine,
}
