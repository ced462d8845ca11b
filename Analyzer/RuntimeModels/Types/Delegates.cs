using static RgCheck.RuntimeModels.TypeNatives;

namespace RgCheck.RuntimeModels.Types;

/// <summary>Combining and comparing delegates. One that combines others has them, and no more, in its invocation list.</summary>
[Replaces("System.Delegate", "System.MulticastDelegate")]
static class Delegates
{
    public static bool InternalEqualTypes(object first, object second) => TypeOf(first) == TypeOf(second);

    public static Delegate CombineImpl(Delegate self, Delegate? follow)
    {
        if (follow is null)
            return self;

        if (TypeOf(self) != TypeOf(follow))
            throw new ArgumentException(null, nameof(follow));

        return Of([.. PartsOf(self), .. PartsOf(follow)])!;
    }

    /// <summary>Takes out the last run of parts that equals the other's.</summary>
    public static Delegate? RemoveImpl(Delegate self, Delegate value)
    {
        Delegate[] parts = PartsOf(self);
        Delegate[] removed = PartsOf(value);
        for (int start = parts.Length - removed.Length; start >= 0; start--)
        {
            if (HasRunAt(parts, start, removed))
                return Of([.. parts.AsSpan(0, start), .. parts.AsSpan(start + removed.Length)]);
        }

        return self;
    }

    public static Delegate[] GetInvocationList(Delegate self) => [.. PartsOf(self)];

    public static bool Equals(Delegate self, object? obj)
    {
        if (obj is not Delegate other || TypeOf(self) != TypeOf(other))
            return false;

        Delegate[] parts = PartsOf(self);
        Delegate[] others = PartsOf(other);
        return parts.Length == others.Length && HasRunAt(parts, 0, others);
    }

    public static int GetHashCode(Delegate self) => HashOf(TypeOf(self)) ^ RuntimeHelpers.GetHashCode(GetTarget(self));

    public static object? GetTarget(Delegate self) => TargetOf(PartsOf(self)[^1]);

    static Delegate[] PartsOf(Delegate whole) => ListOf(whole) ?? [whole];

    static bool HasRunAt(Delegate[] parts, int start, Delegate[] run)
    {
        for (int at = 0; at < run.Length; at++)
        {
            if (TargetOf(parts[start + at]) != TargetOf(run[at]) || MethodOf(parts[start + at]) != MethodOf(run[at]))
                return false;
        }

        return true;
    }

    static Delegate? Of(Delegate[] parts)
    {
        if (parts.Length <= 1)
            return parts.Length == 0 ? null : parts[0];

        var combined = (Delegate)NewLike(parts[0]);
        ListOf(combined) = parts;
        CountOf(combined) = parts.Length;
        return combined;
    }

    [Field("System.Delegate", "_target")]
    static extern ref object? TargetOf(Delegate single);

    [Field("System.Delegate", "_methodPtr")]
    static extern ref nint MethodOf(Delegate single);

    [Field("System.MulticastDelegate", "_invocationList")]
    static extern ref Delegate[]? ListOf(Delegate whole);

    [Field("System.MulticastDelegate", "_invocationCount")]
    static extern ref nint CountOf(Delegate whole);
}
