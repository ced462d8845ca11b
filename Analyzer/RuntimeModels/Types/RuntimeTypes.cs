using System.Reflection;
using static RgCheck.RuntimeModels.TypeNatives;

namespace RgCheck.RuntimeModels.Types;

/// <summary>What a <c>Type</c> says about itself. For its members, see <see cref="Reflection.Members"/>.</summary>
[Replaces("System.RuntimeType")]
static class RuntimeTypes
{
    public static bool IsValueTypeImpl(Type self) => self.Is(TypeFacts.ValueType);

    public static bool get_IsActualValueType(Type self) => self.Is(TypeFacts.ValueType);

    public static bool get_IsEnum(Type self) => self.Is(TypeFacts.Enum);

    public static bool get_IsActualEnum(Type self) => self.Is(TypeFacts.Enum);

    public static bool get_IsActualInterface(Type self) => (AttributesOf(self) & TypeAttributes.Interface) != 0;

    public static bool IsPrimitiveImpl(Type self) => self.Is(TypeFacts.Primitive);

    public static bool IsArrayImpl(Type self) => RankOf(self) > 0;

    public static bool get_IsSZArray(Type self) => self.Is(TypeFacts.Vector);

    public static bool IsPointerImpl(Type self) => self.Is(TypeFacts.Pointer);

    public static bool IsByRefImpl(Type self) => self.Is(TypeFacts.ByRef);

    public static bool HasElementTypeImpl(Type self) => ElementOf(self) is not null;

    public static bool get_IsByRefLike(Type self) => self.Is(TypeFacts.ByRefLike);

    public static bool get_IsGenericType(Type self) => self.Is(TypeFacts.Generic);

    public static bool get_IsGenericTypeDefinition(Type self) => self.Is(TypeFacts.Definition);

    public static bool get_ContainsGenericParameters(Type self) => self.Is(TypeFacts.Definition);

    public static bool get_IsConstructedGenericType(Type self) => ArgumentOf(self, 0) is not null;

    public static bool get_IsGenericParameter(Type self) => false;

    public static bool get_IsNullableOfT(Type self) =>
        ArgumentOf(self, 0) is not null && DefinitionOf(self) == typeof(Nullable<>);

    public static TypeAttributes GetAttributeFlagsImpl(Type self) => AttributesOf(self);

    public static string get_Name(Type self) => NameOf(self);

    /// <summary>The names of type arguments are not followed by their assemblies.</summary>
    public static string get_FullName(Type self) => QualifiedNameOf(self);

    public static string ToString(Type self)
    {
        List<string> parameters = [];
        while (ParameterNameOf(self, parameters.Count) is { } name)
            parameters.Add(name);

        return parameters.Count == 0
            ? QualifiedNameOf(self)
            : $"{QualifiedNameOf(self)}[{string.Join(',', parameters)}]";
    }

    public static string? get_Namespace(Type self) =>
        ElementOf(self) is { } element ? element.Namespace : NamespaceOf(self);

    public static Type? get_BaseType(Type self) => BaseOf(self);

    public static Type? get_DeclaringType(Type self) => OuterOf(self);

    /// <summary>Libraries ask for it only to find their resources, whose model needs none.</summary>
    public static Assembly? get_Assembly(Type self) =>
        (Assembly)NewObject(CoreType("System.Reflection.RuntimeAssembly"));

    public static int GetHashCode(Type self) => HashOf(self);

    public static Type? GetElementType(Type self) => ElementOf(self);

    public static int GetArrayRank(Type self) =>
        self.IsArray ? RankOf(self) : throw new ArgumentException(null, nameof(self));

    public static Type GetEnumUnderlyingType(Type self) =>
        self.IsEnum ? UnderlyingOf(self) : throw new ArgumentException(null, nameof(self));

    public static Type GetGenericTypeDefinition(Type self) =>
        self.IsGenericType ? DefinitionOf(self) : throw new InvalidOperationException();

    public static Type[] GetGenericArguments(Type self) =>
        self.IsGenericTypeDefinition
            ? throw Refuse("asks for the parameters of a generic definition")
            : All(position => ArgumentOf(self, position));

    public static Type[] GetInterfaces(Type self) => All(position => InterfaceOf(self, position));

    /// <summary>The parameters' constraints are not checked.</summary>
    public static Type MakeGenericType(Type self, Type[] typeArguments)
    {
        ArgumentNullException.ThrowIfNull(typeArguments);
        if (!self.IsGenericTypeDefinition)
            throw new InvalidOperationException();

        if (
            ParameterNameOf(self, typeArguments.Length) is not null
            || ParameterNameOf(self, typeArguments.Length - 1) is null
        )
            throw new ArgumentException(null, nameof(typeArguments));

        foreach (Type argument in typeArguments)
            ArgumentNullException.ThrowIfNull(argument);

        return WithArguments(self, typeArguments);
    }

    public static Type MakeArrayType(Type self) => VectorOf(self);

    public static bool IsAssignableFrom(Type self, Type? other) => other is not null && IsAssignable(other, self);

    public static bool IsInstanceOfType(Type self, object? instance) =>
        instance is not null && IsAssignable(TypeOf(instance), self);

    public static bool IsSubclassOf(Type self, Type type)
    {
        ArgumentNullException.ThrowIfNull(type);
        return self != type && !type.IsInterface && IsAssignable(self, type) && !type.IsArray;
    }

    public static TypeCode GetTypeCodeImpl(Type self) => GetRuntimeTypeCode(self);

    internal static Type[] All(Func<int, Type?> at)
    {
        List<Type> all = [];
        while (at(all.Count) is { } next)
            all.Add(next);

        return [.. all];
    }

    [Calls("System.Type", "GetRuntimeTypeCode")]
    static extern TypeCode GetRuntimeTypeCode(Type type);
}
