using RgCheck.Logic.Conditions;

namespace RgCheck.Engine.Proving;

/// <summary>One approximation of a quantified claim. They are tried in turn, since most goals need few instances, in the latest states.</summary>
/// <param name="States">How many of the latest states' invariants are used.</param>
/// <param name="Depth">How often an instance may bring the index for another.</param>
/// <param name="Thorough">Also tries the indices of other versions of an array, and the neighbours of bounds. That helps only a small formula.</param>
/// <param name="Flat">Every index of the formula itself passes from state to state for free, not only the plain ones.</param>
/// <param name="OnlyNamed">Leaves out the indices that come from the books of tokens. Most of them equal one that the code names.</param>
sealed record Stage(int States, int Depth, bool Thorough = false, bool Flat = false, bool OnlyNamed = false)
{
    public const int Every = int.MaxValue;

    static readonly Stage[] Coarse = [new(2, 0), new(Recency.MostStates, 1)],
        Fine = [new(Every, 1), new(2, 2), new(Every, 1, Thorough: true)];

    // Each node of a list brings its neighbours, and the code itself names the few that matter.
    static readonly Stage[] CoarseForTokens =
    [
        new(2, 0, Flat: true, OnlyNamed: true),
        new(Every, 0, Flat: true, OnlyNamed: true),
    ];
    static readonly Stage[] FineForTokens =
    [
        new(2, 0, Flat: true),
        new(2, 1, Flat: true, OnlyNamed: true),
        new(Every, 0, Flat: true),
    ];

    public static Stage[] For(Effort effort, bool hasTokens) =>
        effort switch
        {
            Effort.Fine => hasTokens ? FineForTokens : Fine,
            Effort.Coarse => hasTokens ? CoarseForTokens : Coarse,
            _ => [For(Effort.Coarse, hasTokens)[0]],
        };
}
