namespace RgCheck.Explorer.Translation;

/// <summary>What an <see cref="Op"/> does. "First" and "second" are its inputs.</summary>
enum OpKind : byte
{
    /// <summary>Sets slot 0 to the address of the frame's own slots.</summary>
    EnterFrame,

    /// <summary>Fills the target with the constant.</summary>
    Constant,
    Copy,
    Compute,

    /// <summary>The address that is <see cref="Op.Offset"/> bytes after the first, which must not be null.</summary>
    FieldAddress,

    /// <summary>The field at <see cref="Op.Offset"/> of the struct that the inputs hold.</summary>
    Slice,

    /// <summary>Loads from <see cref="Op.Offset"/> bytes after the first input.</summary>
    Load,

    /// <summary>Stores the other inputs there.</summary>
    Store,

    /// <summary>An atomic update of the first input's location with the second, if it holds the third.</summary>
    Update,
    Fence,
    Jump,

    /// <summary>Goes to <see cref="Op.Then"/> unless the first input is zero.</summary>
    Branch,
    Call,
    CallVirtual,

    /// <summary>Calls the function pointer that is the last input.</summary>
    CallPointer,

    /// <summary>Calls the method in the last input on the target in the first, as a delegate does.</summary>
    CallBound,

    /// <summary>A method that the explorer itself carries out.</summary>
    Native,
    Return,
    NewObject,
    NewArray,
    StackAlloc,

    /// <summary>The first input if it is an instance of the type, else null.</summary>
    TestType,
    Cast,

    /// <summary>The address of the struct in a box.</summary>
    Unbox,
    ElementAddress,

    /// <summary>Throws unless the array that is the first input can hold the second.</summary>
    CheckElement,
    Length,

    /// <summary>Runs the type's static constructor, if that is due.</summary>
    InitializeType,
    StaticAddress,
    Literal,
    TypeObject,

    /// <summary>A pointer to the method that a virtual call on the first input would run.</summary>
    VirtualPointer,
    Throw,

    /// <summary>Runs a <c>finally</c> block on the way out of its <c>try</c>, and then the next op.</summary>
    CallFinally,
    EndFinally,
    EndFilter,

    /// <summary>A statement of the user's starts, or with no such site, the last one ends. A fix may put fences here.</summary>
    Statement,

    /// <summary>Does nothing here, but the real program uses its inputs, so the reads behind them stay.</summary>
    Use,

    /// <summary>Stands for code that could not be translated.</summary>
    Refuse,
}

/// <summary>One instruction of the explorer's register machine. It reads and writes slots of its frame, one word each.</summary>
sealed class Op(OpKind kind, int[] inputs)
{
    public OpKind Kind { get; } = kind;
    public int[] Inputs { get; } = inputs;
    public int First { get; } = inputs.Length > 0 ? inputs[0] : 0;
    public int Second { get; } = inputs.Length > 1 ? inputs[1] : 0;

    /// <summary>The first of the slots that it writes.</summary>
    public int Target { get; set; }

    public int TargetWords { get; set; }

    public Value Constant { get; init; }
    public Operation? Operation { get; init; }

    /// <summary>Whether it adds a small positive constant, and so might count the rounds of a spin.</summary>
    public bool IsIncrement { get; init; }

    public int Offset { get; init; }
    public ClrType? Type { get; init; }
    public Method? Method { get; init; }
    public Field? Field { get; init; }
    public string? Text { get; init; }
    public Strength Strength { get; init; }
    public BarrierKind Barrier { get; init; }

    /// <summary>Whether an element's address may be that of a more derived array's, because nothing is stored through it unchecked.</summary>
    public bool AllowsCovariance { get; init; }

    /// <summary>Whether a block on the stack starts as zeros.</summary>
    public bool IsZeroed { get; init; }

    /// <summary>Whether a copy sets a <c>bool</c> variable. An uncertain value is decided there, so that later tests agree.</summary>
    public bool IsDecision { get; init; }

    public Label? Then { get; init; }
    public Label? Otherwise { get; init; }

    /// <summary>For the ops of a <c>finally</c> or a filter, its region.</summary>
    public Region? Region { get; init; }

    /// <summary>The regions whose <c>try</c> it is in, innermost first.</summary>
    public Region[] Protection { get; set; } = [];

    public Site Site { get; set; } = null!;

    /// <summary>The code that a call runs. It is translated when the call is first made.</summary>
    public Code? Callee { get; set; }

    /// <summary>For the interpreter to keep what it has looked up.</summary>
    public object? Cache { get; set; }
}

/// <summary>A place to jump to.</summary>
/// <param name="offset">Its offset in the IL. A jump to one that is not later closes a loop.</param>
sealed class Label(int offset)
{
    public int Offset => offset;

    /// <summary>The index of its op.</summary>
    public int Position { get; set; } = -1;
}
