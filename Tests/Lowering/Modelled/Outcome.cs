namespace RgCheck.Tests.Lowering.Modelled;

enum Verdict
{
    /// <summary>The model has made every step of the trace, and has ended as the trace does.</summary>
    Agrees,

    /// <summary>It agrees as far as it was followed, up to something that this test cannot run or that the model leaves open.</summary>
    AgreesInPart,

    /// <summary>It has reached code that the lowering refuses.</summary>
    Refuses,
    Differs,
}

/// <summary>Ends a run of the model.</summary>
/// <param name="progress">How many steps of the trace were matched.</param>
sealed class OutcomeException(Verdict verdict, string reason, int progress) : Exception(reason)
{
    public Verdict Verdict => verdict;

    public int Progress => progress;

    /// <summary>Whether the model has a fault that the trace has not.</summary>
    public bool IsExtraFault { get; init; }
}
