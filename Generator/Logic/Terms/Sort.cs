namespace RgCheck.Logic.Terms;

/// <summary>A Boolean, an integer, or an array of either. <paramref name="Range"/> holds for every value that it can take.</summary>
public sealed record Sort(bool IsBool, Interval? Range, bool IsArray)
{
    public static Sort Bool { get; } = new(true, null, false);

    public static Sort Unbounded { get; } = new(false, null, false);

    public static Sort Within(Interval? range) => range is null ? Unbounded : new(false, range, false);

    public Sort Element() => this with { IsArray = false };

    public Sort Array() => this with { IsArray = true };
}
