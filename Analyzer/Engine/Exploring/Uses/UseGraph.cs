namespace RgCheck.Engine.Exploring.Uses;

/// <summary>
/// A method, reduced to how values move between its numbered slots. Both explorers describe their code in this way, so
/// that they agree on which reads a compiler may delete.
/// </summary>
/// <param name="Nodes">One for each instruction. Control starts at the first, and a jump to one that is not later closes a loop.</param>
/// <param name="FirstParameter">The slot of the first parameter. The others follow it.</param>
sealed record UseGraph(ImmutableArray<UseNode> Nodes, int FirstParameter);

enum UseKind
{
    /// <summary>It only works its outputs out from its inputs, so it can go if nothing uses them.</summary>
    Computation,

    /// <summary>It changes memory, orders accesses or may throw, so it stays, and uses all its inputs.</summary>
    Effect,

    /// <summary>Its input chooses among its successors.</summary>
    Branch,

    /// <summary>Its inputs are the arguments, in order.</summary>
    Call,

    /// <summary>Its inputs are the result.</summary>
    Return,
}

/// <summary>One instruction of a <see cref="UseGraph"/>.</summary>
/// <param name="Inputs">The slots that it reads.</param>
/// <param name="Outputs">The slots that it writes.</param>
/// <param name="Successors">The nodes that may run next.</param>
sealed record UseNode(UseKind Kind, int[] Inputs, int[] Outputs, int[] Successors)
{
    /// <summary>Among the inputs of a call, an argument that is in no slot.</summary>
    public const int NoSlot = -1;

    /// <summary>The nodes that may run next if it throws.</summary>
    public int[] Handlers { get; init; } = [];

    /// <summary>The inputs that it goes through as addresses. That uses them, whatever becomes of its outputs.</summary>
    public int[] Addresses { get; init; } = [];

    /// <summary>For a call, whether the receiver may be null.</summary>
    public bool MayThrow { get; init; }

    /// <summary>For a call, gives the method, or null if no compiler would look into it.</summary>
    public Func<UseGraph?> Callee { get; init; } = () => null;
}
