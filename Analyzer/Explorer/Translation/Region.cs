using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>A <c>try</c> with one of its handlers.</summary>
sealed class Region
{
    /// <summary>Its position among its method's regions.</summary>
    public required int Number { get; init; }

    public required ExceptionRegionKind Kind { get; init; }
    public required Label Handler { get; init; }
    public Label? Filter { get; init; }
    public ClrType? Caught { get; init; }

    /// <summary>Holds the exception while the filter or the handler runs.</summary>
    public required int ExceptionSlot { get; init; }

    /// <summary>While a <c>finally</c> runs, says what to do after it.</summary>
    public required int ResumeSlot { get; init; }

    /// <summary>The ops that may follow a <c>finally</c> when no exception is in flight.</summary>
    public List<int> Continuations { get; } = [];

    /// <summary>The slots that the filter writes.</summary>
    public HashSet<int> FilterTargets { get; } = [];

    public bool CleansUp => Kind is ExceptionRegionKind.Finally or ExceptionRegionKind.Fault;
}
