namespace RgCheck.Explorer.Interpreter;

/// <summary>What code asks of its machine, and the ways in which a model ends an execution.</summary>
static class PlatformNatives
{
    static readonly Dictionary<string, Func<double, double, double>> MathFunctions = new()
    {
        ["Abs"] = (x, _) => Math.Abs(x),
        ["Acos"] = (x, _) => Math.Acos(x),
        ["Asin"] = (x, _) => Math.Asin(x),
        ["Atan"] = (x, _) => Math.Atan(x),
        ["Atan2"] = Math.Atan2,
        ["Cbrt"] = (x, _) => Math.Cbrt(x),
        ["Ceiling"] = (x, _) => Math.Ceiling(x),
        ["Cos"] = (x, _) => Math.Cos(x),
        ["Cosh"] = (x, _) => Math.Cosh(x),
        ["Exp"] = (x, _) => Math.Exp(x),
        ["Floor"] = (x, _) => Math.Floor(x),
        ["Log"] = (x, _) => Math.Log(x),
        ["Log10"] = (x, _) => Math.Log10(x),
        ["Log2"] = (x, _) => Math.Log2(x),
        ["Pow"] = Math.Pow,
        ["Sin"] = (x, _) => Math.Sin(x),
        ["Sinh"] = (x, _) => Math.Sinh(x),
        ["Sqrt"] = (x, _) => Math.Sqrt(x),
        ["Tan"] = (x, _) => Math.Tan(x),
        ["Tanh"] = (x, _) => Math.Tanh(x),
    };

    public static Dictionary<string, NativeMethod> All { get; } =
        new()
        {
            ["Math"] = MathFunction,
            ["IsProcessor"] = call =>
                Value.Truth(
                    call.World.IsX86 == call.Op.Method!.Owner.TemplateName.Contains("X86Base", StringComparison.Ordinal)
                ),
            ["IsX86"] = call => Value.Truth(call.World.IsX86),
            ["ProcessorCount"] = ProcessorCount,
            ["Uncertain"] = call => Value.Uncertain(call[0].Bits),
            ["IsCalledByRuntime"] = call => Value.Truth(IsCalledByRuntime(call.Machine)),
            ["FailAssertion"] = _ =>
                throw new FailureException(Rule.Assertion, $"the assertion '{FailurePart.Code}' fails"),
            ["FailFast"] = _ => throw new FailureException(Rule.Safety, $"'{FailurePart.Code}' ends the process"),
            ["Refuse"] = call =>
                throw new UnsupportedException(
                    $"'{FailurePart.Code}' {call.Text(0)}, which RgCheck does not run; {UnsupportedException.UseStandIn}"
                ),
        };

    /// <summary>Whether the model that is running was called by the runtime's own code.</summary>
    static bool IsCalledByRuntime(Machine machine) => machine.Stack.Frames[^2].Code.Owner == CodeOwner.Runtime;

    static Value? ProcessorCount(NativeCall call)
    {
        if (!IsCalledByRuntime(call.Machine))
            call.World.WasAskedForProcessorCount = true;

        return Value.Number(call.World.ProcessorCount);
    }

    static Value? MathFunction(NativeCall call)
    {
        Method method = call.Op.Method!;
        if (!MathFunctions.TryGetValue(method.Name, out Func<double, double, double>? function))
            throw new UnsupportedException($"RgCheck cannot compute '{method}'; {UnsupportedException.UseStandIn}");

        Value first = call[0];
        Value second = call[method.Parameters.Length - 1];
        Scalar type = method.Result.Scalar;
        long bits = Numbers.FromDouble(
            function(Numbers.ToDouble(first.Bits, type), Numbers.ToDouble(second.Bits, type)),
            type
        );
        return first.Kind == ValueKind.Uncertain || second.Kind == ValueKind.Uncertain
            ? Value.Uncertain(bits)
            : Value.Number(bits);
    }
}
