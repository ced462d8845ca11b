namespace RgCheck.Engine.Exploring;

/// <summary>128 bits that stand for a state. Two different states among a million share one with odds below 10^-26.</summary>
readonly record struct Fingerprint(ulong High, ulong Low)
{
    public Fingerprint With(long bits) =>
        new(Mix(High + (ulong)bits + 0x9E3779B97F4A7C15), Mix((Low ^ (ulong)bits) + 0xD1B54A32D192ED03) + High);

    public Fingerprint With(Fingerprint other) => With((long)other.High).With((long)other.Low);

    /// <summary>Adds a member to a set, or takes it out again.</summary>
    public Fingerprint Toggle(Fingerprint member) => new(High ^ member.High, Low ^ member.Low);

    /// <param name="pending">The accesses whose results a deferred value may wait for.</param>
    public Fingerprint With(Value value, List<Entry>? pending = null)
    {
        Fingerprint print = With(value.Bits).With(((long)value.Kind << 32) | value.Taint.Bits);
        switch (value.Kind)
        {
            case ValueKind.Struct or ValueKind.Collection:
                foreach (Value cell in (Value[])value.Extra!)
                    print = print.With(cell, pending);
                return print;
            case ValueKind.Deferred:
                return value.Extra is Computation waiting
                    ? print.With(waiting.Left, pending).With(waiting.Right, pending)
                    : print.With(IndexOf(value.Extra, pending));
            default:
                return print;
        }
    }

    static int IndexOf(object? result, List<Entry>? pending) =>
        pending?.FindIndex(entry => entry.Result == result) ?? -1;

    static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
        bits = (bits ^ (bits >> 29)) * 0xCA5A826395121157;
        return bits ^ (bits >> 32);
    }
}
