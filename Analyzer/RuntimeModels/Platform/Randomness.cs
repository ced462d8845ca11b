namespace RgCheck.RuntimeModels.Platform;

/// <summary>A <c>Random</c> with no seed. Each number of a small range is tried, and any other number is uncertain.</summary>
[Replaces("System.Random+XoshiroImpl")]
static class Randomness
{
    const int LargestTriedRange = 8;
    const long LikelyBits = 0x5555555555555555;

    public static void Constructor(object self) { }

    public static ulong NextUInt64(object self) => (ulong)Uncertain(LikelyBits);

    public static int Next(object self, int maxValue) => Next(self, 0, maxValue);

    public static int Next(object self, int minValue, int maxValue)
    {
        if ((long)maxValue - minValue > LargestTriedRange)
            return (int)Uncertain(minValue);

        int chosen = minValue;
        while (chosen + 1L < maxValue && Choose())
            chosen++;

        return chosen;
    }

    public static void NextBytes(object self, Span<byte> buffer) => buffer.Fill((byte)Uncertain(LikelyBits));
}

/// <summary>Hash codes are the same in every run, and a new <c>Guid</c> differs from every other.</summary>
[Replaces("System.Marvin", "System.HashCode", "System.Guid")]
static class Seeds
{
    public static ulong GenerateSeed() => 1;

    public static uint GenerateGlobalSeed() => 1;

    public static Guid NewGuid()
    {
        int made = ++AnnexOf<int>(typeof(Guid));
        return new(made, 0, 0x4000, 0x80, 0, 0, 0, 0, 0, 0, 0);
    }
}
