namespace RgCheck.RuntimeModels;

/// <summary>What the explorer calls by name: the longer IL instructions, and what the runtime does unasked.</summary>
static unsafe class Helpers
{
    const int TaskIsCompleted = 0x1600000;

    public static object? BoxNullable<T>(T? value)
        where T : struct => value.HasValue ? value.GetValueOrDefault() : null;

    public static T? UnboxNullable<T>(object? box)
        where T : struct => box is null ? null : (T)box;

    public static object? BoxAt<T>(ref byte value) => Unsafe.As<byte, T>(ref value);

    public static void UnboxTo<T>(ref byte place, object? box) =>
        Unsafe.As<byte, T>(ref place) = box is null ? default! : (T)box;

    public static T ArgumentAt<T>(object?[] arguments, int position) =>
        arguments[position] is { } box ? (T)box : default!;

    public static object? Boxed<T>(T value) => value;

    public static ref byte InsideBox(object box) => ref BytesOf(box);

    public static void CopyBlock(ref byte destination, ref byte source, uint bytes) =>
        Memory.Bytes.Memmove(ref destination, ref source, bytes);

    public static void InitBlock(ref byte destination, byte value, uint bytes) =>
        Memory.Bytes.Fill(ref destination, value, bytes);

    public static void ThrowNullReference() => throw new NullReferenceException();

    public static void ThrowIndexOutOfRange() => throw new IndexOutOfRangeException();

    public static void ThrowInvalidCast() => throw new InvalidCastException();

    public static void ThrowArrayTypeMismatch() => throw new ArrayTypeMismatchException();

    public static void ThrowDivideByZero() => throw new DivideByZeroException();

    public static void ThrowArgument() => throw new ArgumentException();

    public static void ThrowOverflow() => throw new OverflowException();

    public static void Initialize(object statics, delegate* <void> constructor, Type type)
    {
        if (TypeInitialization.Run(statics, constructor, type) is not { } failure)
            return;

        ForgetInitialization(type);
        throw failure;
    }

    /// <summary>Runs a type's field initializers now, or leaves them to its first use. Only a use sees their failure.</summary>
    public static void PerhapsInitialize(object statics, delegate* <void> constructor, Type type)
    {
        if (Choose())
            TypeInitialization.Run(statics, constructor, type);
    }

    /// <summary>How a scenario waits for an async method. It adds no continuation, so the task runs as it would with nobody waiting.</summary>
    public static void AwaitTask(Task task)
    {
        WaitForBits(ref StateOf(task), TaskIsCompleted);
        task.GetAwaiter().GetResult();
    }

    /// <summary>What the runtime does for a thread that has run to its end.</summary>
    public static void EndThread() => Threading.Waitable.AbandonMutexes();

    public static void AwaitValueTask(ValueTask task) => AwaitTask(task.AsTask());

    public static void AwaitValueTaskOf<T>(ValueTask<T> task) => AwaitTask(task.AsTask());

    [Field("System.Threading.Tasks.Task", "m_stateFlags")]
    static extern ref int StateOf(Task task);
}
