namespace RgCheck;

/// <summary>How an operation is ordered against the code around it.</summary>
public enum Ordering
{
    /// <summary>No order is promised.</summary>
    Relaxed,

    /// <summary>Its racy loads are ordered before all that follows.</summary>
    Acquire,

    /// <summary>All that precedes is ordered before its racy stores.</summary>
    Release,

    /// <summary>All that precedes is ordered before all that follows.</summary>
    Full,
}
