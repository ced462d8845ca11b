using System.Reflection;
using System.Reflection.Metadata;

namespace RgCheck.Explorer.Interpreter;

/// <summary>What reflection can say about a type. For its methods, see <see cref="MethodNatives"/>.</summary>
static class TypeNatives
{
    /// <summary>As <c>RgCheck.RuntimeModels.TypeFacts</c> has them.</summary>
    [Flags]
    enum Facts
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

    public static Dictionary<string, NativeMethod> All { get; } =
        new()
        {
            ["TypeOf"] = call => call.TypeObject(call.Object(0).Type),
            ["FactsOf"] = call => Value.Number((long)FactsOf(call.Type(0))),
            ["AttributesOf"] = call => Value.Number((long)AttributesOf(call.Type(0))),
            ["SizeOf"] = call => Value.Number(call.Type(0).Size),
            ["HoldsReferences"] = call => Value.Truth(HoldsReferences(call.Type(0))),
            ["RankOf"] = call => Value.Number(call.Type(0).Rank),
            ["NameOf"] = call => call.Literal(TypeNames.Reflected(call.Type(0))),
            ["QualifiedNameOf"] = call => call.Literal(TypeNames.Qualified(call.Type(0))),
            ["NamespaceOf"] = call =>
                call.Literal(call.Type(0).Template?.Namespace is { Length: > 0 } space ? space : null),
            ["BaseOf"] = call => call.TypeObject(call.Type(0).Base),
            ["OuterOf"] = call => call.TypeObject(call.Type(0).Template?.Outer?.Plain),
            ["ElementOf"] = call => call.TypeObject(call.Type(0).Element),
            ["UnderlyingOf"] = call => call.TypeObject(call.Type(0).Underlying),
            ["DefinitionOf"] = call => call.TypeObject(call.Type(0).Template?.Plain),
            ["VectorOf"] = call => call.TypeObject(call.Type(0).Vector),
            ["ArgumentOf"] = call => call.TypeObject(call.Type(0).Arguments.ElementAtOrDefault((int)call[1].Bits)),
            ["ParameterNameOf"] = call =>
                call.Literal(ParameterNames(call.Type(0)).ElementAtOrDefault((int)call[1].Bits)),
            ["InterfaceOf"] = call => call.TypeObject(InterfacesOf(call.Type(0)).ElementAtOrDefault((int)call[1].Bits)),
            ["WithArguments"] = call => call.TypeObject(call.Type(0).Template!.With(call.Types(1))),
            ["CoreType"] = call => call.TypeObject(call.World.Types.Core(call.Text(0))),
            ["IsAssignable"] = call => Value.Truth(call.World.Types.Casts.IsInstance(call.Type(0), call.Type(1))),
            ["ElementFits"] = call => Value.Truth(call.World.Types.Casts.ElementFits(call.Type(0), call.Type(1))),
            ["DefaultConstructorOf"] = call =>
                DefaultConstructorOf(call.Type(0), mustBePublic: call[1].IsZero) is { } found
                    ? Value.Handle(found)
                    : default(Value),
            ["HelperFor"] = call => Value.Handle(call.World.Library.Models.Helper(call.Text(0)).With([call.Type(1)])),
            ["FieldTypeOf"] = call => call.TypeObject(InstanceField(call)?.Type),
            ["FieldOffsetOf"] = call => Value.Number(InstanceField(call)!.Offset),
            ["MemberNameOf"] = call => call.Literal(EnumMember(call)?.Name),
            ["MemberValueOf"] = call => Value.Number(EnumMember(call)!.ConstantBits),
            ["DataSizeOf"] = call => Value.Number(((Field)call[0].Detail!).Type.Size),
        };

    static Facts FactsOf(ClrType type)
    {
        (Facts Fact, bool Holds)[] all =
        [
            (Facts.ValueType, type.IsValueType),
            (Facts.Enum, type.IsEnum),
            (Facts.Primitive, type.IsValueType && !type.IsEnum && type.Scalar != Scalar.None),
            (Facts.Vector, type.Form == TypeForm.Vector),
            (Facts.Pointer, type.Form == TypeForm.Pointer),
            (Facts.ByRef, type.Form == TypeForm.ByRef),
            (Facts.ByRefLike, type.IsValueType && type.Template?.HasAttribute("IsByRefLikeAttribute") == true),
            (Facts.Generic, type.Template?.Arity > 0),
            (Facts.Definition, type.Template?.Arity > type.Arguments.Length),
            (Facts.Flags, type.IsEnum && type.Template!.HasAttribute("FlagsAttribute")),
        ];
        return all.Aggregate(Facts.None, (facts, each) => each.Holds ? facts | each.Fact : facts);
    }

    static IEnumerable<ClrType> InterfacesOf(ClrType type) => type.AllInterfaces.Where(each => each.Absence is null);

    static IEnumerable<string> ParameterNames(ClrType type)
    {
        if (type is not { Template: { } template, Arguments.IsEmpty: true })
            return [];

        MetadataReader reader = template.Assembly.Reader;
        return template
            .Definition.GetGenericParameters()
            .Select(each => reader.GetString(reader.GetGenericParameter(each).Name));
    }

    static bool HoldsReferences(ClrType type) =>
        type.Element?.HoldsReferences
        ?? type.BaseChain.SelectMany(each => each.Fields).Any(field => !field.IsStatic && field.Type.HoldsReferences);

    static TypeAttributes AttributesOf(ClrType type) =>
        type.IsArray
            ? TypeAttributes.Public | TypeAttributes.Sealed
            : type.Template?.Definition.Attributes ?? TypeAttributes.Public;

    static Field? InstanceField(NativeCall call) =>
        call.Type(0).Fields.Where(field => !field.IsStatic).ElementAtOrDefault((int)call[1].Bits);

    static Field? EnumMember(NativeCall call) =>
        call.Type(0).Fields.Where(field => field.IsConstant).ElementAtOrDefault((int)call[1].Bits);

    static Method? DefaultConstructorOf(ClrType type, bool mustBePublic) =>
        type.MethodsNamed(".ctor")
            .FirstOrDefault(each =>
                each.Parameters.Length == 1 && (!mustBePublic || each.Access == MethodAttributes.Public)
            );
}
