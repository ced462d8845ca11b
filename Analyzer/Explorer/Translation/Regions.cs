using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>The exception regions of the method that is being translated. IL lists inner ones first.</summary>
sealed class Regions
{
    readonly CodeBuilder builder;
    readonly List<(ExceptionRegion Declared, Region Region)> all = [];

    public Regions(MethodContext context, ImmutableArray<ExceptionRegion> declared, Blocks blocks)
    {
        builder = context.Builder;
        foreach (ExceptionRegion each in declared)
        {
            var exception = new Operand(builder.Reserve(1), 1, Scalar.Reference);
            bool catches = each.Kind is ExceptionRegionKind.Catch or ExceptionRegionKind.Filter;
            var region = new Region
            {
                Number = all.Count,
                Kind = each.Kind,
                ExceptionSlot = exception.Slot,
                ResumeSlot = builder.Reserve(1),
                Handler = blocks.Reach(each.HandlerOffset, catches ? [exception] : []),
                Filter = each.Kind == ExceptionRegionKind.Filter ? blocks.Reach(each.FilterOffset, [exception]) : null,
                Caught =
                    each.Kind == ExceptionRegionKind.Catch
                        ? context.Tokens.Type(each.CatchType, context.Method.Context)
                        : null,
            };
            all.Add((each, region));
            builder.Regions.Add(region);
        }
    }

    /// <summary>Tells the builder which regions the instruction at the offset is in.</summary>
    public void MoveTo(int offset)
    {
        if (all.Count == 0)
            return;

        builder.Protection = [.. all.Where(each => Protects(each.Declared, offset)).Select(each => each.Region)];
        builder.Filter = all.Find(each =>
            each.Region.Filter is { } filter && filter.Offset <= offset && offset < each.Declared.HandlerOffset
        ).Region;
    }

    /// <summary>The <c>finally</c> blocks that run when control leaves one offset for another, innermost first.</summary>
    public IEnumerable<Region> FinallyBlocksBetween(int from, int to) =>
        all.Where(each =>
                each.Region.Kind == ExceptionRegionKind.Finally
                && Protects(each.Declared, from)
                && !Protects(each.Declared, to)
            )
            .Select(each => each.Region);

    /// <summary>The innermost <c>finally</c>, or the innermost <c>catch</c>, whose handler holds the offset.</summary>
    public Region HandlerAround(int offset, bool cleansUp) =>
        all.Find(each =>
            each.Region.CleansUp == cleansUp && Holds(each.Declared.HandlerOffset, each.Declared.HandlerLength, offset)
        ).Region
        ?? throw new BadImageFormatException("An instruction of a handler is outside all handlers.");

    static bool Protects(ExceptionRegion region, int offset) => Holds(region.TryOffset, region.TryLength, offset);

    static bool Holds(int start, int length, int offset) => start <= offset && offset < start + length;
}
