using System.Collections.Immutable;
using RgCheck.Tests.Soundness.Claims;
using RgCheck.Tests.Soundness.Drafting;

namespace RgCheck.Tests.Soundness;

/// <summary>
/// A few small verified types, and a hostile but legal client. A <em>claim</em> is the idea of the specification, such as
/// "whoever sees the flag sees the data". It is put together from <em>pieces</em>: where state lives, how it is accessed,
/// and how values travel. Some pieces keep the claim true and some break it, and the generator does not know which.
/// </summary>
sealed class GeneratedProgram
{
    /// <summary>How to write each claim, and how many shares of the programs it gets.</summary>
    static readonly (string Name, Action<Draft> Write, int Shares)[] Claims =
    [
        (nameof(MessagePassing), MessagePassing.Write, 5),
        (nameof(Publication), Publication.Write, 2),
        (nameof(OneWinner), OneWinner.Write, 4),
        (nameof(OwnWrite), OwnWrite.Write, 2),
        (nameof(RisingReads), RisingReads.Write, 1),
        (nameof(HandOff), HandOff.Write, 2),
        (nameof(DeclaredOrder), DeclaredOrder.Write, 2),
        (nameof(FrozenNode), FrozenNode.Write, 2),
        (nameof(AtomicCounter), AtomicCounter.Write, 2),
        (nameof(Reclamation), Reclamation.Write, 2),
        (nameof(Exclusion), Exclusion.Write, 4),
        (nameof(GuardedAccess), GuardedAccess.Write, 2),
        (nameof(LockContract), LockContract.Write, 1),
        (nameof(Termination), Termination.Write, 1),
        (nameof(LockedLayer), LockedLayer.Write, 1),
        (nameof(Waiting), Waiting.Write, 2),
        (nameof(NothingLeaves), NothingLeaves.Write, 7),
        (nameof(NothingEnters), NothingEnters.Write, 1),
        (nameof(NoBackDoor), NoBackDoor.Write, 3),
        (nameof(Construction), Construction.Write, 1),
        (nameof(StructIdentity), StructIdentity.Write, 1),
        (nameof(CheckThenUse), CheckThenUse.Write, 1),
        (nameof(Arguments), Arguments.Write, 2),
        (nameof(Counting), Counting.Write, 3),
        (nameof(Sameness), Sameness.Write, 2),
    ];

    readonly ImmutableHashSet<string> plainKeys;

    public GeneratedProgram(int seed)
        : this(seed, model: null, plainKeys: []) { }

    GeneratedProgram(int seed, MemoryModel? model, ImmutableHashSet<string> plainKeys)
    {
        this.plainKeys = plainKeys;
        Seed = seed;

        // The claim and the model are drawn apart from the rest, so that shrinking leaves them as they are.
        var fixedChoices = new Choices(seed, []);
        Claim = fixedChoices.Pick("claim", [.. Claims.SelectMany(each => Enumerable.Repeat(each.Name, each.Shares))]);
        Model = model ?? fixedChoices.Mostly<MemoryModel>(40);

        var draft = new Draft(new(seed, plainKeys), Model);
        Claims.Single(each => each.Name == Claim).Write(draft);
        Source = draft.Source(Namespace);
        VerifiedTypes = [.. draft.VerifiedNames.Select(name => $"{Namespace}.{name}")];
        MayHang = draft.Client.MayHang;
        Decisions = [.. draft.Choices.Unusual];
    }

    public int Seed { get; }

    public string Claim { get; }

    public MemoryModel Model { get; }

    public string Source { get; }

    /// <summary>Each seed has its own, so that many programs fit in one compilation.</summary>
    public string Namespace => $"Seed{Seed}";

    /// <summary>Their metadata names.</summary>
    public ImmutableArray<string> VerifiedTypes { get; }

    /// <summary>The metadata name of the scenario.</summary>
    public string Client => $"{Namespace}.{ClientDraft.Name}";

    /// <summary>Whether a thread may wait for ever without breaking a promise.</summary>
    public bool MayHang { get; }

    /// <summary>The decisions that could be plainer.</summary>
    public ImmutableArray<Decision> Decisions { get; }

    public GeneratedProgram Under(MemoryModel model) => new(Seed, model, plainKeys);

    /// <summary>The same program, but for one decision, which takes its plainest option.</summary>
    public GeneratedProgram Without(Decision decision) => new(Seed, Model, plainKeys.Add(decision.Key));

    public override string ToString() =>
        $"seed {Seed}, {Claim} under {Model} ({string.Join("; ", Decisions.Select(each => each.Description))})";
}
