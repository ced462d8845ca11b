using System.Reflection;

namespace RgCheck.RuntimeModels;

/// <summary>What the explorer knows of methods.</summary>
static unsafe class MethodNatives
{
    /// <summary>The next of the methods and constructors that the type itself declares, or null. The first comes after null.</summary>
    [Native]
    public static extern void* MethodAfter(Type type, void* previous);

    [Native]
    public static extern string MethodNameOf(void* method);

    [Native]
    public static extern MethodAttributes MethodAttributesOf(void* method);

    /// <summary>How many type parameters it has.</summary>
    [Native]
    public static extern int ArityOf(void* method);

    /// <summary>Null past the last one. The receiver does not count.</summary>
    [Native]
    public static extern Type? ParameterOf(void* method, int position);

    [Native]
    public static extern void* MethodWithArguments(void* definition, Type[] arguments);

    /// <summary>Code that takes a receiver and boxed arguments, calls the method, and boxes its result.</summary>
    [Native]
    public static extern delegate* <object?, object?[], object?> InvokerOf(void* method);
}
