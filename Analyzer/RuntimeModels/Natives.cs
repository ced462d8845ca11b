namespace RgCheck.RuntimeModels;

/// <summary>As the explorer's <c>ThreadRole</c> numbers them.</summary>
enum ThreadRole
{
    Foreground = 2,
    Background,
    WorkItem,
    Timer,
}

/// <summary>What the explorer does for the models. Questions about types are in <see cref="TypeNatives"/>.</summary>
static unsafe class Natives
{
    /// <summary>Starts a logical thread, which sees all that this one has done.</summary>
    [Native]
    public static extern void StartThread(delegate* <object, void> run, object argument, ThreadRole role);

    /// <summary>Positive, and different for each live thread.</summary>
    [Native]
    public static extern int ThreadNumber();

    [Native]
    public static extern void SetBackground(bool isBackground);

    /// <summary>Says that to switch threads here is no preemption.</summary>
    [Native]
    public static extern void Yield();

    /// <summary>Both answers are explored.</summary>
    [Native]
    public static extern bool Choose();

    /// <summary>Waits until the location is zero and stores the value, as one acquiring update.</summary>
    [Native]
    public static extern void TakeLock(ref int owner, int value);

    /// <summary>The same without waiting. Gives what the location held.</summary>
    [Native]
    public static extern int TryLock(ref int owner, int value);

    /// <summary>A releasing store of zero.</summary>
    [Native]
    public static extern void ReleaseLock(ref int owner);

    /// <summary>Waits until the location has one of the bits, and acquires.</summary>
    [Native]
    public static extern void WaitForBits(ref int location, int bits);

    [Native]
    public static extern void FenceAllThreads();

    /// <summary>Makes this thread ask again, at its next use of the type, whether it is initialized.</summary>
    [Native]
    public static extern void ForgetInitialization(Type type);

    /// <summary>
    /// Every object has an annex, which starts as zeros: its monitor, and six words for the model of its type. A plain
    /// access to an annex is never a step and is not checked for races, so a model must order those itself.
    /// </summary>
    [Native]
    public static extern ref Gate MonitorOf(object owner);

    /// <inheritdoc cref="MonitorOf"/>
    [Native]
    public static extern ref T AnnexOf<T>(object owner);

    /// <summary>With no constructor run. For a struct, a box.</summary>
    [Native]
    public static extern object NewObject(Type type);

    [Native]
    public static extern string NewString(nint length);

    [Native]
    public static extern Array NewArray(Type element, int length);

    /// <summary>An object or array of the same type and size, with nothing set.</summary>
    [Native]
    public static extern object NewLike(object original);

    /// <param name="alignment">0 if none was asked for.</param>
    [Native]
    public static extern void* Allocate(nuint bytes, nuint alignment, bool isZeroed);

    /// <param name="alignment">0 for a block that was allocated with none.</param>
    [Native]
    public static extern void Free(void* block, nuint alignment);

    /// <summary>The first byte of an object's fields or an array's elements.</summary>
    [Native]
    public static extern ref byte BytesOf(object owner);

    /// <summary>How many bytes there are from this one to the end of its object.</summary>
    [Native]
    public static extern nuint BytesLeft(ref byte start);

    /// <summary>The most bytes that a copy may move at once there.</summary>
    [Native]
    public static extern nuint GrainAt(ref byte address);

    [Native]
    public static extern int LengthOf(Array array, int dimension);

    /// <summary>Positive, and the same in every run.</summary>
    [Native]
    public static extern int HashOf(object owner);

    /// <summary>The bytes that a field has in its assembly's file.</summary>
    [Native]
    public static extern ref byte DataOf(RuntimeFieldHandle field);

    [Native]
    public static extern int DataSizeOf(RuntimeFieldHandle field);

    [Native]
    public static extern bool IsX86();

    [Native]
    public static extern int ProcessorCount();

    /// <summary>A number that tests go both ways on.</summary>
    [Native]
    public static extern long Uncertain(long likely);

    /// <summary>Whether the model that asks was called by the runtime's own code.</summary>
    [Native]
    public static extern bool IsCalledByRuntime();

    [Native]
    public static extern void FailAssertion();

    [Native]
    public static extern void FailFast();

    /// <summary>Ends the execution with RG0003. It never returns, so callers throw its result.</summary>
    /// <param name="what">What the user's call does, such as "makes an array of several dimensions by reflection".</param>
    [Native]
    public static extern Exception Refuse(string what);
}
