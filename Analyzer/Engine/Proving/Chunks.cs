namespace RgCheck.Engine.Proving;

/// <summary>.NET Standard lacks <c>Enumerable.Chunk</c>.</summary>
static class Chunks
{
    public static IEnumerable<T[]> InChunksOf<T>(this IEnumerable<T> items, int size) =>
        items
            .Select((item, i) => (item, i))
            .GroupBy(each => each.i / size, each => each.item, (_, chunk) => chunk.ToArray());
}
