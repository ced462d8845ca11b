using System.Collections.Immutable;
using RgCheck.Logic.Memory;

namespace RgCheck.Tests.Lowering.Traces;

/// <summary>All that another thread, or the caller, could see of one run of a compiled method.</summary>
/// <param name="Arguments">The scalars that make up each argument, the receiver's first.</param>
/// <param name="Result">The scalars of the result. A constructor's result is what it has made.</param>
sealed record Trace(
    ImmutableArray<ImmutableArray<Datum>> Arguments,
    ImmutableArray<Step> Steps,
    Ending Ending,
    ImmutableArray<Datum> Result
)
{
    public override string ToString() =>
        string.Join(
            "\n",
            [
                $"arguments {string.Join(", ", Arguments.SelectMany(scalars => scalars))}",
                .. Steps.Select((step, position) => $"{position, 3} {step}"),
                $"{Ending} {string.Join(", ", Result)}",
            ]
        );
}

enum Ending
{
    Returns,

    /// <summary>By a <c>throw</c> in the source, and after every <c>finally</c> has run.</summary>
    Throws,

    /// <summary>The runtime throws, as for an index out of bounds. A proof rules that out, so the run ends there.</summary>
    Faults,

    /// <summary>The run was stopped, because it went on for long, as a spin loop may.</summary>
    IsCut,

    /// <summary>The run was stopped at something that this test cannot run or name.</summary>
    IsLost,
}

abstract record Step;

/// <param name="Location">One scalar, such as <c>#2[1].Pair.X</c>.</param>
sealed record Read(string Location, Strength Strength, Datum Value) : Step
{
    /// <summary>Whether it is plain, and the IL throws its value away. The lowering need not have such a read.</summary>
    public bool IsIdle { get; init; }
}

sealed record Write(string Location, Strength Strength, Datum Value) : Step;

sealed record AtomicUpdate(string Location, Strength Strength, Datum Old, Datum New) : Step;

sealed record Barrier(BarrierKind Kind) : Step;

/// <summary>A call that a proof knows only by its contract, such as one that takes a lock.</summary>
/// <param name="Gate">The lock, if the call is on one.</param>
sealed record ContractCall(string Name, Datum? Gate, Datum Result) : Step;
