using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers types and fields, once each. Type arguments are already substituted.</summary>
sealed class Types(Sources sources)
{
    const int DeepestStruct = 8;

    readonly Dictionary<ISymbol, DataType> types = new(SymbolEqualityComparer.Default);
    readonly Dictionary<ISymbol, Dictionary<ISymbol, Field>> fields = new(SymbolEqualityComparer.Default);
    int depth;

    public static bool IsNullable(ITypeSymbol? type) => type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static bool IsFloatingPoint(DataType type) => type is OpaqueType { IsWide: false };

    public static string FullName(INamedTypeSymbol type) => type.OriginalDefinition.ToDisplayString();

    /// <summary>The members that hold state: fields, the hidden ones of auto-properties included, and ghost properties.</summary>
    public static IEnumerable<ISymbol> Storage(INamedTypeSymbol type) => type.GetMembers().Where(member => member switch
    {
        IFieldSymbol field => !field.IsConst,
        IPropertySymbol property => Annotations.Has(property, Annotations.Ghost) && BackingField(property) is null,
        _ => false,
    });

    public static IFieldSymbol? BackingField(IPropertySymbol property) =>
        property.ContainingType.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => SymbolEqualityComparer.Default.Equals(field.AssociatedSymbol, property));

    /// <summary>The hidden field that holds a primary constructor's parameter, if members use it.</summary>
    public static IFieldSymbol? Capturing(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor } constructor && constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax)
            ? constructor.ContainingType.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(field => field.Name == $"<{parameter.Name}>P")
            : null;

    public DataType Lower(ITypeSymbol type)
    {
        if (!types.TryGetValue(type, out DataType? lowered))
            types[type] = lowered = Create(type);
        return lowered;
    }

    public Field FieldOf(INamedTypeSymbol owner, ISymbol member)
    {
        if (owner.IsValueType && !member.IsStatic)
        {
            string name = NameOf((member as IFieldSymbol)?.CorrespondingTupleField ?? member);
            return (Lower(owner) as StructType)?.Fields.FirstOrDefault(field => field.Name == name)
                ?? throw new NotModelledException($"RgCheck has no model of the field '{name}' of '{owner.Name}'");
        }
        if (!fields.TryGetValue(owner, out Dictionary<ISymbol, Field>? known))
            fields[owner] = known = new(SymbolEqualityComparer.Default);
        if (!known.TryGetValue(member.OriginalDefinition, out Field? found))
        {
            CheckLayout(owner);
            known[member.OriginalDefinition] = found = Create(owner, owner.GetMembers().FirstOrDefault(each => SymbolEqualityComparer.Default.Equals(each.OriginalDefinition, member.OriginalDefinition)) ?? member, 0);
        }
        return found;
    }

    static ISymbol Declared(ISymbol member) => (member as IFieldSymbol)?.AssociatedSymbol ?? member;

    static string NameOf(ISymbol member) => Declared(member).Name is ['<', .. var parameter, '>', 'P'] ? parameter : Declared(member).Name;

    /// <summary>A captured parameter cannot be declared readonly, so it counts as such if no code looks like writing it.</summary>
    static bool IsFixedParameter(IFieldSymbol field) => field is { AssociatedSymbol: null, Name: ['<', ..], Type: { IsReferenceType: true } or { SpecialType: not SpecialType.None } or { TypeKind: TypeKind.Enum } }
        && !field.ContainingType.DeclaringSyntaxReferences.SelectMany(reference => reference.GetSyntax().DescendantNodes().OfType<IdentifierNameSyntax>()).Any(name =>
            name.Identifier.ValueText == NameOf(field) && (name.Parent is PostfixUnaryExpressionSyntax or RefExpressionSyntax or ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
                or ArgumentSyntax { Parent: TupleExpressionSyntax } or PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } || (name.Parent as AssignmentExpressionSyntax)?.Left == name));

    DataType Create(ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_Boolean => DataType.Bool,
        SpecialType.System_SByte => new IntegerType(8, true),
        SpecialType.System_Byte => new IntegerType(8, false),
        SpecialType.System_Int16 => new IntegerType(16, true),
        SpecialType.System_UInt16 or SpecialType.System_Char => new IntegerType(16, false),
        SpecialType.System_Int32 => DataType.Index,
        SpecialType.System_UInt32 => new IntegerType(32, false),
        SpecialType.System_Int64 or SpecialType.System_IntPtr => new IntegerType(64, true),
        SpecialType.System_UInt64 or SpecialType.System_UIntPtr => new IntegerType(64, false),
        SpecialType.System_Single or SpecialType.System_Double => new OpaqueType(type.Name, false),
        _ => type switch
        {
            { TypeKind: TypeKind.Pointer or TypeKind.FunctionPointer or TypeKind.Dynamic or TypeKind.Error } => throw new NotModelledException($"RgCheck has no model of the type '{type}'"),
            INamedTypeSymbol { EnumUnderlyingType: { } underlying } => Lower(underlying),
            // A struct may hold an array of itself.
            IArrayTypeSymbol { IsSZArray: true } array when depth < 3 => new ArrayType(Lower(array.ElementType)),
            { IsReferenceType: true } => new ObjectType(type.Name),
            INamedTypeSymbol named when IsNullable(named) =>
                new StructType(named.Name, [new("", "HasValue", DataType.Bool, null), new("", "Value", Lower(named.TypeArguments[0]), null) { Position = 1 }]),
            INamedTypeSymbol { IsTupleType: true, TupleElements.Length: <= 7 } tuple =>
                new StructType("tuple", [.. tuple.TupleElements.Select((element, i) => new Field("", (element.CorrespondingTupleField ?? element).Name, Lower(element.Type), null) { Position = i })]),
            INamedTypeSymbol named when sources.Declares(named) => Struct(named),
            _ => new OpaqueType(type.ToDisplayString(), true),
        },
    };

    StructType Struct(INamedTypeSymbol type)
    {
        CheckLayout(type);
        try
        {
            return ++depth > DeepestStruct
                ? throw new NotModelledException($"RgCheck cannot check structs nested more than {DeepestStruct} deep, as '{type.Name}' is")
                : new(type.Name, [.. Storage(type).Where(member => !member.IsStatic).Select((member, i) => Create(type, member, i))]);
        }
        finally
        {
            depth--;
        }
    }

    Field Create(INamedTypeSymbol owner, ISymbol member, int position)
    {
        var field = member as IFieldSymbol;
        ISymbol declared = Declared(member);
        if (field is { RefKind: not RefKind.None } || member.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == nameof(ThreadStaticAttribute)))
            throw new NotModelledException($"RgCheck has no model of a ref field or a thread-static field, such as '{declared.Name}'");
        return new(FullName(owner), NameOf(member), Lower(field?.Type ?? ((IPropertySymbol)member).Type), sources.Declares(owner) ? sources.SpanOf(declared) : null)
        {
            Position = position,
            IsStatic = member.IsStatic,
            IsReadOnly = field is not null && (field.IsReadOnly || IsFixedParameter(field)) && declared is not IPropertySymbol { SetMethod.IsInitOnly: true },
            IsGhost = Annotations.Has(declared, Annotations.Ghost) || Annotations.Has(member, Annotations.Ghost),
            IsPrivate = member.DeclaredAccessibility == Accessibility.Private,
        };
    }

    /// <summary>Padding is harmless, but fields that overlap are not separate variables.</summary>
    void CheckLayout(INamedTypeSymbol type)
    {
        long end = 0;
        foreach ((int offset, IFieldSymbol field) in type.GetMembers().OfType<IFieldSymbol>()
            .SelectMany(field => field.GetAttributes().Where(attribute => attribute.AttributeClass?.Name == "FieldOffsetAttribute")
                .Select(attribute => (Offset: attribute.ConstructorArguments.FirstOrDefault().Value as int? ?? 0, field)))
            .OrderBy(placed => placed.Offset))
        {
            if (offset < end)
                throw new NotModelledException($"RgCheck cannot check '{type.Name}', whose field '{field.Name}' may overlap another");
            end = field.Type is { IsValueType: true, TypeKind: not TypeKind.Enum, SpecialType: SpecialType.None } ? long.MaxValue : offset + (long)(Lower(field.Type) switch
            {
                BoolType => 1,
                IntegerType integer => integer.Bits / 8,
                OpaqueType { IsWide: true } => int.MaxValue,
                _ => 8,
            });
        }
    }
}
