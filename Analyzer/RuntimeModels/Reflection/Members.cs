using System.Globalization;
using System.Reflection;
using static RgCheck.RuntimeModels.MethodNatives;

namespace RgCheck.RuntimeModels.Reflection;

/// <summary>
/// As much reflection on members as xunit needs to compare two values: finding a method, a constructor or a property's
/// getter, and calling it. A choice between overloads that would need a conversion is refused.
/// </summary>
[Replaces("System.RuntimeType")]
static unsafe class Members
{
    const BindingFlags AnyAccess = BindingFlags.Public | BindingFlags.NonPublic;

    public static MethodInfo[] GetMethods(Type self, BindingFlags flags) => [.. Methods(self, null, flags)];

    public static MethodInfo? GetMethodImpl(
        Type self,
        string name,
        BindingFlags flags,
        Binder? binder,
        CallingConventions convention,
        Type[]? types,
        ParameterModifier[]? modifiers
    )
    {
        List<ReflectedMethod> found = Methods(self, name, flags);
        if (types is not null)
            found.RemoveAll(method => method.ParameterTypes.Length != types.Length);

        if (found.Count == 0)
            return null;

        if (types is not null)
            found.RemoveAll(method => !method.ParameterTypes.AsSpan().SequenceEqual(types));

        return Only(found);
    }

    public static PropertyInfo? GetPropertyImpl(
        Type self,
        string name,
        BindingFlags flags,
        Binder? binder,
        Type? returnType,
        Type[]? types,
        ParameterModifier[]? modifiers
    )
    {
        if (returnType is not null)
            throw TooDetailed();

        if (GetMethodImpl(self, "get_" + name, flags, binder, default, types, modifiers) is { } getter)
            return new ReflectedProperty(name, getter);

        return Methods(self, "set_" + name, flags | AnyAccess).Count == 0 ? null : throw TooDetailed();
    }

    public static object? CreateInstanceImpl(
        Type self,
        BindingFlags flags,
        Binder? binder,
        object?[]? args,
        CultureInfo? culture
    )
    {
        args ??= [];
        if (args.Length == 0 && self.IsValueType)
            return Activator.CreateInstance(self);

        List<ReflectedMethod> constructors = Declared(self, ".ctor", flags);
        if (self.IsAbstract || constructors.Count == 0)
            throw new MissingMethodException();

        ReflectedMethod constructor = Only(constructors.FindAll(each => each.Accepts(args)));
        object instance = NewObject(self);
        constructor.Invoke(instance, flags, binder, args, culture);
        return instance;
    }

    internal static Exception TooDetailed() => Refuse("uses reflection for more than to call a member by its name");

    static ReflectedMethod Only(List<ReflectedMethod> found) =>
        found.Count == 1 ? found[0] : throw Refuse("chooses between overloads by reflection");

    /// <param name="name">Null for every method.</param>
    static List<ReflectedMethod> Methods(Type type, string? name, BindingFlags flags)
    {
        if (type.IsArray || (flags & (BindingFlags.IgnoreCase | BindingFlags.FlattenHierarchy)) != 0)
            throw TooDetailed();

        List<ReflectedMethod> found = Declared(type, name, flags);
        found.RemoveAll(method => method.Name is ".ctor" or ".cctor");
        if ((flags & BindingFlags.DeclaredOnly) != 0 || type.BaseType is not { } parent)
            return found;

        List<ReflectedMethod> inherited = Methods(parent, name, flags & ~BindingFlags.Static);
        inherited.RemoveAll(method => method.IsPrivate || found.Exists(own => Overrides(own, method)));
        found.AddRange(inherited);
        return found;
    }

    static List<ReflectedMethod> Declared(Type type, string? name, BindingFlags flags)
    {
        List<ReflectedMethod> found = [];
        for (void* method = MethodAfter(type, null); method is not null; method = MethodAfter(type, method))
        {
            if (IsAskedFor(MethodAttributesOf(method), flags) && (name is null || MethodNameOf(method) == name))
                found.Add(new(type, method));
        }

        return found;
    }

    static bool IsAskedFor(MethodAttributes method, BindingFlags flags)
    {
        bool isPublic = (method & MethodAttributes.MemberAccessMask) == MethodAttributes.Public;
        BindingFlags access = isPublic ? BindingFlags.Public : BindingFlags.NonPublic;
        BindingFlags kind = (method & MethodAttributes.Static) != 0 ? BindingFlags.Static : BindingFlags.Instance;
        return (flags & access) != 0 && (flags & kind) != 0;
    }

    static bool Overrides(ReflectedMethod own, ReflectedMethod inherited) =>
        own.IsVirtual
        && (own.Attributes & MethodAttributes.NewSlot) == 0
        && own.Name == inherited.Name
        && own.ParameterTypes.AsSpan().SequenceEqual(inherited.ParameterTypes);
}
