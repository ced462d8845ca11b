using System.Reflection;

namespace RgCheck.RuntimeModels;

[Flags]
enum TypeFacts
{
    None = 0,
    ValueType = 1,
    Enum = 2,
    Primitive = 4,
    Vector = 8,
    Pointer = 16,
    ByRef = 32,
    ByRefLike = 64,
    Generic = 128,
    Definition = 256,
    Flags = 512,
}

/// <summary>What the explorer knows of types. Each method that takes a position gives null past the last one.</summary>
static unsafe class TypeNatives
{
    public static bool Is(this Type type, TypeFacts fact) => (FactsOf(type) & fact) != 0;

    [Native]
    public static extern Type TypeOf(object instance);

    [Native]
    public static extern Type CoreType(string metadataName);

    [Native]
    public static extern TypeFacts FactsOf(Type type);

    [Native]
    public static extern TypeAttributes AttributesOf(Type type);

    /// <summary>Of a variable of the type.</summary>
    [Native]
    public static extern int SizeOf(Type type);

    /// <summary>Whether a field or an element of an instance is a reference, or has one.</summary>
    [Native]
    public static extern bool HoldsReferences(Type type);

    /// <summary>0 unless it is an array.</summary>
    [Native]
    public static extern int RankOf(Type type);

    [Native]
    public static extern string NameOf(Type type);

    [Native]
    public static extern string QualifiedNameOf(Type type);

    [Native]
    public static extern string? NamespaceOf(Type type);

    [Native]
    public static extern Type? BaseOf(Type type);

    [Native]
    public static extern Type? OuterOf(Type type);

    [Native]
    public static extern Type? ElementOf(Type type);

    /// <summary>For an enum, its integer; else the type itself.</summary>
    [Native]
    public static extern Type UnderlyingOf(Type type);

    [Native]
    public static extern Type DefinitionOf(Type type);

    [Native]
    public static extern Type VectorOf(Type element);

    [Native]
    public static extern Type? ArgumentOf(Type type, int position);

    /// <summary>Only a generic definition has parameters.</summary>
    [Native]
    public static extern string? ParameterNameOf(Type type, int position);

    [Native]
    public static extern Type? InterfaceOf(Type type, int position);

    [Native]
    public static extern Type WithArguments(Type definition, Type[] arguments);

    [Native]
    public static extern bool IsAssignable(Type actual, Type target);

    /// <summary>Whether an array of the first can stand for an array of the second.</summary>
    [Native]
    public static extern bool ElementFits(Type actual, Type target);

    /// <summary>Null if there is none.</summary>
    [Native]
    public static extern void* DefaultConstructorOf(Type type, bool mayBePrivate);

    /// <summary>The method of <see cref="Helpers"/> with this name, for this type argument.</summary>
    [Native]
    public static extern void* HelperFor(string name, Type argument);

    [Native]
    public static extern Type? FieldTypeOf(Type structure, int position);

    [Native]
    public static extern int FieldOffsetOf(Type structure, int position);

    [Native]
    public static extern string? MemberNameOf(Type enumeration, int position);

    [Native]
    public static extern long MemberValueOf(Type enumeration, int position);
}
