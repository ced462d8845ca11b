using Microsoft.CodeAnalysis;
using RgCheck.Logic;

namespace RgCheck.Diagnostics;

/// <summary>Every diagnostic of RgCheck. The engine words each message, in the user's names.</summary>
public static class Descriptors
{
    const string Message = "{0}";
    const string Checker = "RgCheck";
    const string Proof = "RgCheck.Proof";
    const string Ordering = "RgCheck.Ordering";

    static readonly DiagnosticDescriptor SolverFailed = new(
        "RG0001",
        "The solver is missing or failed",
        Message,
        Checker,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor InvalidAnnotation = new(
        "RG0002",
        "Invalid annotation or ghost code",
        Message,
        Checker,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Unsupported = new(
        "RG0003",
        "Code that cannot be checked",
        Message,
        Checker,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Undecided = new(
        "RG0004",
        "Undecided: a limit was reached",
        Message,
        Checker,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Vacuous = new(
        "RG0005",
        "Vacuous: the assumptions contradict",
        Message,
        Checker,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Assumed = new(
        "RG0006",
        "This is assumed, not proved",
        Message,
        Checker,
        DiagnosticSeverity.Info,
        true
    );
    static readonly DiagnosticDescriptor Proved = new(
        "RG0007",
        "What was proved or explored",
        Message,
        Checker,
        DiagnosticSeverity.Info,
        true
    );
    static readonly DiagnosticDescriptor NarrowTarget = new(
        "RG0009",
        "The target is 32-bit",
        Message,
        Checker,
        DiagnosticSeverity.Warning,
        true
    );
    static readonly DiagnosticDescriptor NothingProved = new(
        "RG0010",
        "There was nothing to prove",
        Message,
        Checker,
        DiagnosticSeverity.Warning,
        true
    );
    static readonly DiagnosticDescriptor Precondition = new(
        "RG1001",
        "A precondition may fail at a call",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Postcondition = new(
        "RG1002",
        "A postcondition may fail",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Invariant = new(
        "RG1003",
        "An invariant may break",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Guarantee = new(
        "RG1004",
        "A guarantee is violated",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor IllFormedRely = new(
        "RG1005",
        "Ill-formed rely or guarantee",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Unstable = new(
        "RG1006",
        "A contract is not stable",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Assertion = new(
        "RG1007",
        "An assertion or loop invariant may fail",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Ownership = new(
        "RG1008",
        "Access without ownership, or two owners",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Safety = new(
        "RG1009",
        "Null, bounds, use after free or an escaping exception",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Atomicity = new(
        "RG1010",
        "An atomic specification is not met",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor Token = new(
        "RG1011",
        "A token is duplicated or lost",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor MissingBarrier = new(
        "RG2001",
        "Missing barrier",
        Message,
        Ordering,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor FenceRequirement = new(
        "RG2002",
        "A fence requirement is not met",
        Message,
        Ordering,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor PlainSpin = new(
        "RG2003",
        "Spinning on a plain read",
        Message,
        Ordering,
        DiagnosticSeverity.Warning,
        true
    );
    static readonly DiagnosticDescriptor StrongBarrier = new(
        "RG2004",
        "A barrier is stronger than needed",
        Message,
        Ordering,
        DiagnosticSeverity.Info,
        true
    );
    static readonly DiagnosticDescriptor WaitsForEver = new(
        "RG3001",
        "May wait for ever",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );
    static readonly DiagnosticDescriptor LockOrder = new(
        "RG3002",
        "Locks taken out of order",
        Message,
        Proof,
        DiagnosticSeverity.Error,
        true
    );

    public static ImmutableArray<DiagnosticDescriptor> All { get; } =
    [
        SolverFailed,
        InvalidAnnotation,
        Unsupported,
        Undecided,
        Vacuous,
        Assumed,
        Proved,
        NarrowTarget,
        NothingProved,
        Precondition,
        Postcondition,
        Invariant,
        Guarantee,
        IllFormedRely,
        Unstable,
        Assertion,
        Ownership,
        Safety,
        Atomicity,
        Token,
        MissingBarrier,
        FenceRequirement,
        PlainSpin,
        StrongBarrier,
        WaitsForEver,
        LockOrder,
    ];

    public static DiagnosticDescriptor For(Rule rule) => All.Single(descriptor => descriptor.Id == rule.Id());
}
