namespace RgCheck.Logic.Terms;

/// <summary>A Boolean, an integer, or an array of those, <paramref name="Rank"/> deep. <paramref name="Range"/> holds for every value that it can take.</summary>
public sealed record Sort(bool IsBool, Interval? Range, int Rank)
{
    public static Sort Bool { get; } = new(true, null, 0);

    public static Sort Unbounded { get; } = new(false, null, 0);

    public static Sort Within(Interval? range) => range is null ? Unbounded : new(false, range, 0);

    public bool IsArray => Rank > 0;

    public Sort Element() => this with { Rank = Rank - 1 };

    public Sort Array() => this with { Rank = Rank + 1 };
}
