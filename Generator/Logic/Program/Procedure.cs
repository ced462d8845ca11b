namespace RgCheck.Logic.Program;

/// <summary>A method, accessor, constructor, local function or clause. Its body is lowered when it is first needed.</summary>
public sealed class Procedure
{
    readonly Lazy<Body> body;

    public Procedure(string name, SourceSpan span, Func<Procedure, Body> lower, bool hasPrecondition = false)
    {
        (Name, Span, HasPrecondition) = (name, span, hasPrecondition);
        body = new(() => lower(this), LazyThreadSafetyMode.None);
    }

    public string Name { get; }

    public SourceSpan Span { get; }

    public bool HasPrecondition { get; }

    public Promise Promise { get; init; }

    /// <summary>The full name of the verified type that declares it.</summary>
    public string? VerifiedOwner { get; init; }

    /// <summary>Whether it runs on an <c>ILock</c>.</summary>
    public bool IsMemberOfLock { get; init; }

    /// <summary>The procedure whose locals this one may use.</summary>
    public Procedure? Parent { get; init; }

    public Body Body => body.Value;
}

/// <summary>Execution starts in block 0. The receiver, if there is one, is the first parameter.</summary>
public sealed record Body(ImmutableArray<Local> Parameters, ImmutableArray<Block> Blocks);

/// <param name="OnThrow">The <c>finally</c> code that an exception runs next; without it, the exception leaves the procedure.</param>
public sealed record Block(ImmutableArray<Instruction> Instructions, Terminator End, int? OnThrow = null)
{
    public IEnumerable<int> Successors => OnThrow is { } handler ? End.Targets.Append(handler) : End.Targets;
}

public abstract record Terminator(ImmutableArray<int> Targets);

public sealed record Jump(int Target) : Terminator([Target]);

public sealed record Branch(Origin Origin, Operand Condition, int Then, int Otherwise) : Terminator([Then, Otherwise]);

public sealed record Return(Origin Origin, Operand? Value) : Terminator([]);

/// <summary>An exception is in flight, and goes to the block's handler.</summary>
public sealed record Unwind() : Terminator([]);
