namespace RgCheck.Explorer.Metadata;

/// <summary>Something that exists once, with a number that stands for it in fingerprints. Nothing may be ordered by it.</summary>
abstract class Identity
{
    static int lastId;

    public int Id { get; } = Interlocked.Increment(ref lastId);
}
