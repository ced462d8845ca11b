using RgCheck.Engine.Solving;

namespace RgCheck.Engine.Proving;

/// <param name="Rent">Gives a solver, which the prover disposes of. It may use several at once.</param>
/// <param name="Budget">Z3's resource count for one query.</param>
public sealed record ProverSettings(Func<ISolver> Rent, uint Budget = ProverSettings.DefaultBudget)
{
    public const uint DefaultBudget = 20_000_000;

    /// <summary>Starts a solver ahead of need.</summary>
    public Action Warm { get; init; } = () => { };

    /// <summary>Share one only among proofs that use the same Z3.</summary>
    public ProofCache Cache { get; init; } = new();
}
