namespace RgCheck.Explorer.Heap;

/// <summary>128 bits that stand for a state. Two different states among a million share one with odds below 10^-26.</summary>
readonly record struct Fingerprint(ulong High, ulong Low)
{
    public bool IsEmpty => (High | Low) == 0;

    public Fingerprint With(long bits) =>
        new(Mix(High + (ulong)bits + 0x9E3779B97F4A7C15), Mix((Low ^ (ulong)bits) + 0xD1B54A32D192ED03) + High);

    public Fingerprint With(int first, int second) => With(((long)first << 32) | (uint)second);

    public Fingerprint With(Fingerprint other) => With((long)other.High).With((long)other.Low);

    public Fingerprint With(Location location) => With(location.Name?.Id ?? 0, (location.Offset << 4) | location.Size);

    public Fingerprint With(Value value)
    {
        Fingerprint print = With(value.Bits).With(((long)value.Kind << 32) | value.Taint.Bits);
        switch (value.Detail)
        {
            case null:
                return print;
            case Identity identity:
                return print.With(identity.Id);
            case Computation computation:
                return print.With(computation.Operation.Code).With(computation.Left).With(computation.Right);
            default:
                foreach (Part part in value.Parts)
                    print = print.With(part.Offset, part.Size).With(part.Value);

                return print;
        }
    }

    /// <summary>Adds a member to a set, or takes it out again.</summary>
    public Fingerprint Toggle(Fingerprint member) => new(High ^ member.High, Low ^ member.Low);

    public override int GetHashCode() => (int)High;

    static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
        bits = (bits ^ (bits >> 29)) * 0xCA5A826395121157;
        return bits ^ (bits >> 32);
    }
}
