namespace RgCheck.Logic;

/// <summary>What a diagnostic says. Each value is the number in its id.</summary>
public enum Rule
{
    SolverFailed = 1,
    InvalidAnnotation = 2,
    Unsupported = 3,
    Undecided = 4,
    Vacuous = 5,
    Assumed = 6,
    Proved = 7,

    // RG0008 comes from the package's targets, when no analyzer has run.
    NarrowTarget = 9,
    NothingProved = 10,
    Precondition = 1001,
    Postcondition = 1002,
    Invariant = 1003,
    Guarantee = 1004,
    IllFormedRely = 1005,
    Unstable = 1006,
    Assertion = 1007,
    Ownership = 1008,
    Safety = 1009,
    Atomicity = 1010,
    Token = 1011,
    MissingBarrier = 2001,
    FenceRequirement = 2002,
    PlainSpin = 2003,
    StrongBarrier = 2004,
    WaitsForEver = 3001,
    LockOrder = 3002,
}

public static class RuleExtensions
{
    public static string Id(this Rule rule) => FormattableString.Invariant($"RG{(int)rule:D4}");
}
