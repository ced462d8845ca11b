using RgCheck.Logic;

namespace RgCheck.Engine.Exploring;

/// <summary>The execution ends here, and is reported. With no span, it is at the running code.</summary>
sealed class FailureException(Rule rule, string message, SourceSpan? span = null, SourceSpan? clause = null)
    : Exception(message)
{
    public Rule Rule => rule;

    public SourceSpan? Span => span;

    public SourceSpan? Clause => clause;
}

/// <summary>A client's call, or a clause, ends with an explicit <c>throw</c>.</summary>
sealed class AbandonedException : Exception;

/// <summary>The runtime throws. That fails real code, and gives ghost code any value. The message says what the code does.</summary>
sealed class ThrownException(string message) : Exception(message);
