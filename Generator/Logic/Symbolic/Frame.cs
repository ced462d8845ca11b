using RgCheck.Logic.Program;

namespace RgCheck.Logic.Symbolic;

/// <summary>One call of a procedure. None is recursive, so a local needs no frame to tell which it is.</summary>
/// <param name="Entry">What <c>Old</c> reads.</param>
/// <param name="Result">What <c>Result</c> gives.</param>
sealed record Frame(
    Procedure Procedure,
    Frame? Caller,
    Mode Mode,
    PathState Entry,
    (Value Value, DataType Type)? Result = null
)
{
    public SourceSpan? CallSite { get; init; }

    public List<Exit> Returns { get; } = [];

    /// <summary>Paths on which an exception has been raised, and has not yet gone to a handler.</summary>
    public List<PathState> Raised { get; } = [];

    public List<PathState> Escaped { get; } = [];

    public IEnumerable<Frame> Stack()
    {
        for (Frame? frame = this; frame is not null; frame = frame.Caller)
            yield return frame;
    }
}

sealed record Exit(PathState Path, Value? Result, Origin Origin);
