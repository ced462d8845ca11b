using System.Reflection;
using static RgCheck.RuntimeModels.TypeNatives;

namespace RgCheck.RuntimeModels.Types;

/// <summary>Making an instance of a type by its constructor with no parameters.</summary>
[Replaces("System.Activator", "System.RuntimeTypeHandle")]
static unsafe class Activation
{
    public static T CreateInstance<T>() => (T)CreateInstance(typeof(T), nonPublic: false, wrapExceptions: true)!;

    public static object? CreateInstance(Type type, bool nonPublic, bool wrapExceptions)
    {
        ArgumentNullException.ThrowIfNull(type);
        if (type.ContainsGenericParameters)
            throw new ArgumentException(null, nameof(type));

        if (type.IsByRefLike || type == typeof(void))
            throw new NotSupportedException();

        void* constructor = DefaultConstructorOf(type, nonPublic);
        if (!type.IsValueType && (constructor is null || type.IsAbstract))
            throw new MissingMethodException();

        if (Nullable.GetUnderlyingType(type) is not null)
            return null;

        object instance = NewObject(type);
        try
        {
            Construct(instance, constructor);
        }
        catch (Exception thrown) when (wrapExceptions)
        {
            throw new TargetInvocationException(thrown);
        }

        return instance;
    }

    /// <summary>How the runtime picks its default comparers.</summary>
    public static object CreateInstanceForAnotherGenericParameter(Type type, Type argument) =>
        Instantiate(type, [argument]);

    public static object CreateInstanceForAnotherGenericParameter(Type type, Type first, Type second) =>
        Instantiate(type, [first, second]);

    static object Instantiate(Type example, Type[] arguments) =>
        CreateInstance(WithArguments(DefinitionOf(example), arguments), nonPublic: true, wrapExceptions: false)!;

    static void Construct(object instance, void* constructor)
    {
        if (constructor is null)
            return;

        if (instance is ValueType)
            ((delegate* <ref byte, void>)constructor)(ref BytesOf(instance));
        else
            ((delegate* <object, void>)constructor)(instance);
    }
}
