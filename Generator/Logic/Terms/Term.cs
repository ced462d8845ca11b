using System.Numerics;

namespace RgCheck.Logic.Terms;

/// <summary>
/// A formula or a value, as a graph that shares its parts. Build terms with <see cref="Formula"/> and
/// <see cref="Arithmetic"/>, which simplify. Terms are equal when their 128-bit structural fingerprints are,
/// because comparing shared graphs part by part takes exponential time.
/// </summary>
public sealed class Term : IEquatable<Term>
{
    readonly ulong high = 0x243F6A8885A308D3,
        low = 0x13198A2E03707344;

    internal Term(Op op, Sort sort, ImmutableArray<Term> arguments, string name = "", BigInteger value = default)
    {
        (Op, Sort, Arguments, Name, Value) = (op, sort, arguments, name, value);
        Absorb(
            ref high,
            ref low,
            ((ulong)op << 32) | ((ulong)(uint)sort.Rank << 1) | (sort.IsBool ? 1UL : 0),
            (ulong)arguments.Length
        );
        foreach (Term argument in arguments)
        {
            Absorb(ref high, ref low, argument.high, argument.low);
            HasQuantifier |= argument.HasQuantifier;
        }
        HasQuantifier |= op == Op.ForAll;
        foreach (char letter in name)
            Absorb(ref high, ref low, letter, letter);
        if (op == Op.Constant)
            Absorb(ref high, ref low, value);
        else if (op is Op.Variable or Op.Fill && sort.Range is { } range)
        {
            Absorb(ref high, ref low, range.Low);
            Absorb(ref high, ref low, range.High);
        }
    }

    public Op Op { get; }

    public Sort Sort { get; }

    public ImmutableArray<Term> Arguments { get; }

    /// <summary>A variable's name. The part before <c>@</c> says which piece of state it is a version of.</summary>
    public string Name { get; }

    /// <summary>A constant's value; 1 is true.</summary>
    public BigInteger Value { get; }

    public bool HasQuantifier { get; }

    public Interval? Range => Sort.Range;

    public bool IsConstant => Op == Op.Constant;

    public bool IsTrue => IsConstant && Sort.IsBool && Value.IsOne;

    public bool IsFalse => IsConstant && Sort.IsBool && Value.IsZero;

    public Term this[int index] => Arguments[index];

    public static Term Variable(string name, Sort sort) => new(Op.Variable, sort, [], name);

    /// <summary>Stands for the terms where they themselves should not be kept alive.</summary>
    public static (ulong High, ulong Low) FingerprintOf(IEnumerable<Term> terms)
    {
        var all = new Term(Op.And, Sort.Bool, [.. terms]);
        return (all.high, all.low);
    }

    public bool Equals(Term? other) => other is not null && high == other.high && low == other.low;

    public override bool Equals(object? obj) => Equals(obj as Term);

    public override int GetHashCode() => (int)low;

    public static bool operator ==(Term? left, Term? right) => left is null ? right is null : left.Equals(right);

    public static bool operator !=(Term? left, Term? right) => !(left == right);

    static void Absorb(ref ulong high, ref ulong low, BigInteger value)
    {
        Absorb(ref high, ref low, (ulong)(value.Sign + 1), 0);
        for (BigInteger rest = BigInteger.Abs(value); !rest.IsZero; rest >>= 64)
            Absorb(ref high, ref low, (ulong)(rest & ulong.MaxValue), 1);
    }

    static void Absorb(ref ulong high, ref ulong low, ulong first, ulong second)
    {
        high = Scramble(Scramble(high) + first) + low;
        low = Scramble(Scramble(low) + second) + Scramble(high);
    }

    static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (bits ^ (bits >> 31)) + 0x9E3779B97F4A7C15;
    }
}
