using System.Globalization;
using System.Reflection;
using static RgCheck.RuntimeModels.MethodNatives;

namespace RgCheck.RuntimeModels.Reflection;

/// <summary>A method or a constructor, which can be named, given type arguments and called.</summary>
sealed unsafe class ReflectedMethod(Type owner, void* handle, bool hasTypeArguments = false) : MethodInfo
{
    public override string Name => MethodNameOf(handle);
    public override Type DeclaringType => owner;
    public override MethodAttributes Attributes => MethodAttributesOf(handle);
    public override bool IsGenericMethod => ArityOf(handle) > 0;
    public override bool IsGenericMethodDefinition => IsGenericMethod && !hasTypeArguments;
    public override bool ContainsGenericParameters => IsGenericMethodDefinition || owner.ContainsGenericParameters;

    public Type[] ParameterTypes => Types.RuntimeTypes.All(position => ParameterOf(handle, position));

    public override Type ReturnType => throw Members.TooDetailed();
    public override ParameterInfo ReturnParameter => throw Members.TooDetailed();
    public override Type ReflectedType => throw Members.TooDetailed();
    public override RuntimeMethodHandle MethodHandle => throw Members.TooDetailed();
    public override ICustomAttributeProvider ReturnTypeCustomAttributes => throw Members.TooDetailed();

    public override MethodInfo MakeGenericMethod(params Type[] typeArguments)
    {
        if (!IsGenericMethodDefinition)
            throw new InvalidOperationException();

        if (typeArguments.Length != ArityOf(handle))
            throw new ArgumentException(null, nameof(typeArguments));

        return new ReflectedMethod(owner, MethodWithArguments(handle, typeArguments), hasTypeArguments: true);
    }

    public override object? Invoke(
        object? obj,
        BindingFlags invokeAttr,
        Binder? binder,
        object?[]? parameters,
        CultureInfo? culture
    )
    {
        parameters ??= [];
        if (ContainsGenericParameters)
            throw new InvalidOperationException();

        if (!IsStatic && !owner.IsInstanceOfType(obj))
            throw new TargetException();

        if (parameters.Length != ParameterTypes.Length)
            throw new TargetParameterCountException();

        if (!Accepts(parameters))
            throw Refuse("passes an argument by reflection that is not of its parameter's type");

        try
        {
            return InvokerOf(handle)(obj, parameters);
        }
        catch (Exception thrown) when ((invokeAttr & BindingFlags.DoNotWrapExceptions) == 0)
        {
            throw new TargetInvocationException(thrown);
        }
    }

    /// <summary>Whether there is one argument for each parameter, and none has to be converted.</summary>
    public bool Accepts(object?[] arguments)
    {
        Type[] parameters = ParameterTypes;
        if (parameters.Length != arguments.Length)
            return false;

        for (int at = 0; at < arguments.Length; at++)
        {
            Type parameter = parameters[at];
            if (parameter.IsByRef || parameter.IsPointer || parameter.IsByRefLike)
                return false;

            if (arguments[at] is { } argument && !parameter.IsInstanceOfType(argument))
                return false;
        }

        return true;
    }

    public override bool Equals(object? obj) => obj is ReflectedMethod other && other.Has(handle);

    public override int GetHashCode() => HashOf(owner);

    public override string ToString() => throw Members.TooDetailed();

    public override Delegate CreateDelegate(Type delegateType) => throw Members.TooDetailed();

    public override Delegate CreateDelegate(Type delegateType, object? target) => throw Members.TooDetailed();

    public override Type[] GetGenericArguments() => throw Members.TooDetailed();

    public override MethodInfo GetGenericMethodDefinition() => throw Members.TooDetailed();

    public override ParameterInfo[] GetParameters() => throw Members.TooDetailed();

    public override MethodInfo GetBaseDefinition() => throw Members.TooDetailed();

    public override MethodImplAttributes GetMethodImplementationFlags() => throw Members.TooDetailed();

    public override object[] GetCustomAttributes(bool inherit) => throw Members.TooDetailed();

    public override object[] GetCustomAttributes(Type attributeType, bool inherit) => throw Members.TooDetailed();

    public override IList<CustomAttributeData> GetCustomAttributesData() => throw Members.TooDetailed();

    public override bool IsDefined(Type attributeType, bool inherit) => throw Members.TooDetailed();

    bool Has(void* other) => handle == other;
}
