namespace RgCheck.Explorer.Metadata;

/// <summary>Hashes that are the same in every run, for what explored code can observe: addresses and hash codes.</summary>
static class StableHash
{
    public static ulong Of(string text)
    {
        ulong hash = 0;
        foreach (char letter in text)
            hash = Combine(hash, letter);

        return hash;
    }

    public static ulong Combine(ulong hash, long part)
    {
        ulong bits = (hash ^ (ulong)part) + 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
        return bits ^ (bits >> 29);
    }
}
