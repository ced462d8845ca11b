using System.Numerics;

namespace RgCheck.RuntimeModels.Platform;

/// <summary>What the JIT makes into one instruction, where the method's own body cannot be run.</summary>
[Replaces("System.Math", "System.MathF", "System.Double", "System.Single")]
static class Arithmetic
{
    public static double Truncate(double value) => value < 0 ? Math.Ceiling(value) : Math.Floor(value);

    public static float Truncate(float value) => (float)Truncate((double)value);

    public static T ConvertToIntegerNative<T>(double value)
        where T : IBinaryInteger<T> => T.CreateSaturating(value);

    public static T ConvertToIntegerNative<T>(float value)
        where T : IBinaryInteger<T> => T.CreateSaturating(value);
}
