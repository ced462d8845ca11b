namespace RgCheck.Logic;

/// <summary>A stretch of the user's source. <paramref name="Line"/> counts from 1 and serves messages only.</summary>
public sealed record SourceSpan(string File, int Start, int Length, int Line)
{
    public bool Contains(SourceSpan other) =>
        File == other.File && Start <= other.Start && other.Start + other.Length <= Start + Length;
}
