namespace RgCheck.RuntimeModels.Threading;

[Replaces("System.Threading.Monitor")]
static class Monitors
{
    public static void Enter(object obj) => TryEnter(obj, Timeout.Infinite);

    public static void Enter(object obj, ref bool lockTaken) => TryEnter(obj, Timeout.Infinite, ref lockTaken);

    public static bool TryEnter(object obj) => TryEnter(obj, 0);

    public static void TryEnter(object obj, ref bool lockTaken) => TryEnter(obj, 0, ref lockTaken);

    public static bool TryEnter(object obj, int millisecondsTimeout) => GateOf(obj).Enter(Checked(millisecondsTimeout));

    public static void TryEnter(object obj, int millisecondsTimeout, ref bool lockTaken)
    {
        if (lockTaken)
            throw new ArgumentException(null, nameof(lockTaken));

        lockTaken = TryEnter(obj, millisecondsTimeout);
    }

    public static void Exit(object obj) => GateOf(obj).Exit();

    public static bool IsEntered(object obj) => GateOf(obj).IsMine;

    public static bool Wait(object obj, int millisecondsTimeout) => GateOf(obj).Wait(Checked(millisecondsTimeout));

    public static void Pulse(object obj) => GateOf(obj).Pulse(wakesAll: false);

    public static void PulseAll(object obj) => GateOf(obj).Pulse(wakesAll: true);

    static ref Gate GateOf(object? obj) => ref MonitorOf(obj ?? throw new ArgumentNullException(nameof(obj)));

    static int Checked(int millisecondsTimeout) =>
        millisecondsTimeout >= Timeout.Infinite
            ? millisecondsTimeout
            : throw new ArgumentOutOfRangeException(nameof(millisecondsTimeout));
}
