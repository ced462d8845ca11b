using RgCheck.Explorer.Translation;
using RgCheck.Explorer.WeakMemory;

namespace RgCheck.Explorer.Interpreter;

/// <summary>What all the executions of one scenario on one machine share.</summary>
sealed class World
{
    readonly ConcurrentDictionary<Location, bool> guardedFields = new();
    readonly ConcurrentDictionary<(Site Site, Site Blamed, string? What), ThrowOrigin> throwOrigins = new();
    readonly ConcurrentDictionary<string, UnrunnableReason> reasons = new();

    public World(CodeLibrary library, bool isX86, int processorCount, bool reduces, CancellationToken cancellation)
    {
        Library = library;
        IsX86 = isX86;
        ProcessorCount = processorCount;
        Cancellation = cancellation;
        Names = new(library.Types);
        Knowledge = new(reduces);
        SpinCounts = new(Knowledge);
        Statics = new(this);
    }

    public CodeLibrary Library { get; }
    public TypeSystem Types => Library.Types;
    public NameTable Names { get; }
    public Knowledge Knowledge { get; }
    public SpinCounts SpinCounts { get; }
    public StaticImage Statics { get; }
    public SharedSites Sites { get; } = new();
    public CancellationToken Cancellation { get; }

    public bool IsX86 { get; }
    public int ProcessorCount { get; }

    /// <summary>Whether code other than the runtime's has asked, so that another count needs a search too.</summary>
    public bool WasAskedForProcessorCount { get; set; }

    /// <summary>Whether the code under test has assertions of its own, which need a search too.</summary>
    public bool HasInnerAssertions { get; set; }

    /// <summary>Whether the user has said that no two threads may race on the location.</summary>
    public bool IsGuarded(Location location)
    {
        if (Knowledge.Knows(Fact.IsGuardedArray, location.Name))
            return true;

        return guardedFields.GetOrAdd(location, static key => key.Fields().Any(field => field.IsGuarded));
    }

    public ThrowOrigin OriginOf(Site site, Site blamed, string? what) =>
        throwOrigins.GetOrAdd((site, blamed, what), static key =>
            new(new(key.Site.Description, key.Blamed.Description), key.What)
        );

    public Value Unrunnable(string reason) =>
        new(0, reasons.GetOrAdd(reason, static text => new(text)), ValueKind.Unrunnable);
}

/// <summary>Where an exception was first thrown.</summary>
/// <param name="what">If the runtime threw it, what the code did.</param>
sealed class ThrowOrigin(CodePlace place, string? what) : Identity
{
    public CodePlace Place => place;
    public string? What => what;
}
