namespace RgCheck.Explorer.Interpreter;

/// <summary>What reflection can say about a method, and do with it.</summary>
static class MethodNatives
{
    public static Dictionary<string, NativeMethod> All { get; } =
        new()
        {
            ["MethodAfter"] = call =>
                MethodAfter(call.Type(0), call[1].Detail as Method) is { } next ? Value.Handle(next) : default(Value),
            ["MethodNameOf"] = call => call.Literal(MethodIn(call).Name),
            ["MethodAttributesOf"] = call => Value.Number((long)MethodIn(call).Definition.Attributes),
            ["ArityOf"] = call => Value.Number(MethodIn(call).Arity),
            ["ParameterOf"] = call => call.TypeObject(ParameterOf(MethodIn(call), (int)call[1].Bits)),
            ["MethodWithArguments"] = call => Value.Handle(MethodIn(call).With(call.Types(1))),
            ["InvokerOf"] = call => Value.Handle(call.World.Library.InvokerOf(MethodIn(call))),
        };

    static Method MethodIn(NativeCall call) => (Method)call[0].Detail!;

    static Method? MethodAfter(ClrType type, Method? previous)
    {
        IEnumerable<Method> declared = type.Template?.Definition.GetMethods().Select(type.MethodOf) ?? [];
        return previous is null
            ? declared.FirstOrDefault()
            : declared.SkipWhile(each => each != previous).ElementAtOrDefault(1);
    }

    static ClrType? ParameterOf(Method method, int position) =>
        method.Parameters.ElementAtOrDefault(method.IsStatic ? position : position + 1);
}
