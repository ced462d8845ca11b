namespace RgCheck.Tests.Soundness.Drafting;

/// <summary>What some code needs and what it gives, as specifications.</summary>
sealed record Contract(string Requires = "true", string Ensures = "true")
{
    /// <summary>The attributes that make a method be called by this contract.</summary>
    public override string ToString() =>
        $"[{TypeDraft.Clause(nameof(Requires), Requires)}, {TypeDraft.Clause(nameof(Ensures), Ensures)}]";
}
