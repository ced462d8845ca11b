using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Logic;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers types and fields, once each. Type arguments are already substituted.</summary>
sealed class Types(Sources sources)
{
    const int DeepestStruct = 8;

    readonly Dictionary<ISymbol, DataType> types = new(SymbolEqualityComparer.Default);
    readonly Dictionary<ISymbol, Dictionary<ISymbol, Field>> fields = new(SymbolEqualityComparer.Default);
    readonly Dictionary<ISymbol, Heap> heaps = new(SymbolEqualityComparer.Default);
    readonly Dictionary<ISymbol, StructType> layers = new(SymbolEqualityComparer.Default);
    int depth;

    public static bool IsNullable(ITypeSymbol? type) =>
        type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static bool IsFloatingPoint(DataType type) => type is OpaqueType { IsWide: false };

    public static string FullName(INamedTypeSymbol type) => type.OriginalDefinition.ToDisplayString();

    /// <summary>The members that hold state: fields, the hidden ones of auto-properties included, and ghost properties.</summary>
    public static IEnumerable<ISymbol> Storage(INamedTypeSymbol type) =>
        type.GetMembers()
            .Where(member =>
                member switch
                {
                    IFieldSymbol field => !field.IsConst && !field.IsFixedSizeBuffer,
                    IPropertySymbol property => Annotations.IsGhostStorage(property) && BackingField(property) is null,
                    _ => false,
                }
            );

    public static IFieldSymbol? BackingField(IPropertySymbol property) =>
        property
            .ContainingType.GetMembers()
            .OfType<IFieldSymbol>()
            .FirstOrDefault(field => SymbolEqualityComparer.Default.Equals(field.AssociatedSymbol, property));

    /// <summary>The hidden field that holds a primary constructor's parameter, if members use it.</summary>
    public static IFieldSymbol? Capturing(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor } constructor
        && constructor.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax)
            ? constructor
                .ContainingType.GetMembers()
                .OfType<IFieldSymbol>()
                .FirstOrDefault(field => field.Name == $"<{parameter.Name}>P")
            : null;

    /// <summary>The objects of a node class, or native memory that is allocated as the type.</summary>
    public Heap HeapOf(ITypeSymbol type)
    {
        if (heaps.TryGetValue(type, out Heap? known))
            return known;
        string name = type.WithNullableAnnotation(NullableAnnotation.None)
            .ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
        TokenShape? tokens =
            Annotations.On(type, Annotations.Token).FirstOrDefault() is { ConstructorArguments: var links }
            && sources.Declares(type)
                ? new(
                    sources.SpanOf(type),
                    links.ElementAtOrDefault(0).Value as string,
                    links.ElementAtOrDefault(1).Value as string
                )
                : null;
        return heaps[type] =
            type is INamedTypeSymbol node && Nodes.IsNode(node)
                ? new(name, FullName(node.ContainingType), () => Struct(node), () => null) { Tokens = tokens }
                : new(name, null, () => Lower(type), () => Sizes.Of(type)) { Tokens = tokens };
    }

    public DataType Lower(ITypeSymbol type)
    {
        if (!types.TryGetValue(type, out DataType? lowered))
            types[type] = lowered = Create(type);
        return lowered;
    }

    /// <summary>What a field or an array element of the type holds. In a proof, that is all there is to an object of a lower layer.</summary>
    public DataType Stored(ITypeSymbol type)
    {
        if (!Annotations.IsLayer(type) || !sources.Declares(type))
            return Lower(type);
        if (!layers.TryGetValue(type, out StructType? layer))
        {
            IEnumerable<Field> state = Storage((INamedTypeSymbol)type)
                .Where(member => !member.IsStatic && IsAbstract(member))
                .Select(
                    (member, i) =>
                        new Field(
                            "",
                            NameOf(member),
                            Lower((member as IFieldSymbol)?.Type ?? ((IPropertySymbol)member).Type),
                            null
                        )
                        {
                            Position = i + 1,
                            IsGhost = true,
                        }
                );
            layers[type] = layer = new(
                FullName((INamedTypeSymbol)type),
                [new("", "exists", DataType.Bool, null) { IsReadOnly = true }, .. state]
            )
            {
                IsLayer = true,
            };
        }
        return layer;
    }

    public Field FieldOf(INamedTypeSymbol owner, ISymbol member)
    {
        if ((owner.IsValueType || Nodes.IsNode(owner)) && !member.IsStatic)
        {
            string name = NameOf((member as IFieldSymbol)?.CorrespondingTupleField ?? member);
            return ((owner.IsValueType ? Lower(owner) : HeapOf(owner).Cell) as StructType)?.Fields.FirstOrDefault(
                field => field.Name == name
            ) ?? throw new NotModelledException($"RgCheck has no model of the field '{name}' of '{owner.Name}'");
        }
        if (!fields.TryGetValue(owner, out Dictionary<ISymbol, Field>? known))
            fields[owner] = known = new(SymbolEqualityComparer.Default);
        if (!known.TryGetValue(member.OriginalDefinition, out Field? found))
        {
            CheckLayout(owner);
            known[member.OriginalDefinition] = found = Create(
                owner,
                owner
                    .GetMembers()
                    .FirstOrDefault(each =>
                        SymbolEqualityComparer.Default.Equals(each.OriginalDefinition, member.OriginalDefinition)
                    )
                    ?? member,
                0
            );
        }
        return found;
    }

    // Two type parameters can have one name, so each is followed by the member that declares it.
    static string InstantiationOf(INamedTypeSymbol owner)
    {
        if (!owner.IsGenericType)
            return "";

        IEnumerable<string> words = owner
            .ToDisplayParts(SymbolDisplayFormat.FullyQualifiedFormat)
            .Select(part =>
                part.Symbol is ITypeParameterSymbol parameter ? $"{part} of {parameter.ContainingSymbol}" : $"{part}"
            );
        return string.Concat(words);
    }

    static ISymbol Declared(ISymbol member) => (member as IFieldSymbol)?.AssociatedSymbol ?? member;

    static bool IsAbstract(ISymbol member) =>
        Declared(member) is { DeclaredAccessibility: not Accessibility.Private } declared
        && Annotations.Has(declared, Annotations.Ghost);

    static string NameOf(ISymbol member) =>
        Declared(member).Name is ['<', .. var parameter, '>', 'P'] ? parameter : Declared(member).Name;

    /// <summary>A captured parameter cannot be declared readonly, so it counts as such if no code looks like writing it.</summary>
    static bool IsFixedParameter(IFieldSymbol field) =>
        field
            is {
                AssociatedSymbol: null,
                Name: ['<', ..],
                Type: { IsReferenceType: true } or { SpecialType: not SpecialType.None } or { TypeKind: TypeKind.Enum }
            }
        && !field
            .ContainingType.DeclaringSyntaxReferences.SelectMany(reference =>
                reference.GetSyntax().DescendantNodes().OfType<IdentifierNameSyntax>()
            )
            .Any(name =>
                name.Identifier.ValueText == NameOf(field)
                && (
                    name.Parent
                        is PostfixUnaryExpressionSyntax
                            or RefExpressionSyntax
                            or ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
                            or ArgumentSyntax { Parent: TupleExpressionSyntax }
                            or PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" }
                    || (name.Parent as AssignmentExpressionSyntax)?.Left == name
                )
            );

    DataType Create(ITypeSymbol type) =>
        type.SpecialType switch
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
                IPointerTypeSymbol { PointedAtType: var target } => new PointerType(
                    target.SpecialType == SpecialType.System_Void ? null : HeapOf(target)
                ),
                INamedTypeSymbol { IsValueType: true, IsGenericType: true } ours when Annotations.IsOurs(ours) =>
                    OfOurs(ours),
                { Name: "Scope" } when LockTypes.IsThreadingLock(type.ContainingType) => new ObjectType("Lock"),
                { TypeKind: TypeKind.FunctionPointer or TypeKind.Dynamic or TypeKind.Error } =>
                    throw new NotModelledException($"RgCheck has no model of the type '{type}'"),
                INamedTypeSymbol { EnumUnderlyingType: { } underlying } => Lower(underlying),
                // A struct may hold an array of itself.
                IArrayTypeSymbol { IsSZArray: true } array when depth < 3 => new ArrayType(Stored(array.ElementType)),
                { IsReferenceType: true } => new ObjectType(type.Name, Nodes.IsNode(type) ? HeapOf(type) : null),
                INamedTypeSymbol named when IsNullable(named) => new StructType(
                    named.Name,
                    [
                        new("", "HasValue", DataType.Bool, null),
                        new("", "Value", Lower(named.TypeArguments[0]), null) { Position = 1 },
                    ]
                ),
                INamedTypeSymbol { IsTupleType: true, TupleElements.Length: <= 7 } tuple => new StructType(
                    "tuple",
                    [
                        .. tuple.TupleElements.Select(
                            (element, i) =>
                                new Field(
                                    "",
                                    (element.CorrespondingTupleField ?? element).Name,
                                    Lower(element.Type),
                                    null
                                )
                                {
                                    Position = i,
                                }
                        ),
                    ]
                ),
                INamedTypeSymbol named when sources.Declares(named) => Struct(named),
                _ => new OpaqueType(type.ToDisplayString(), true),
            },
        };

    DataType OfOurs(INamedTypeSymbol type)
    {
        if (type.Name == "Ptr")
            return new PointerType(HeapOf(type.TypeArguments[0]));
        DataType key = Lower(type.TypeArguments[0]),
            value = Lower(type.TypeArguments[^1]);
        if (key is BoolType or StructType or ArrayType || value.Parts().Any(part => part is ArrayType))
            throw new NotModelledException(
                $"RgCheck has no model of '{type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}': elements and keys must be integers, enums, references, pointers or type parameters, and values cannot be arrays"
            );
        return type.Name switch
        {
            "Seq" => CollectionShape.Sequence(key),
            "Set" => CollectionShape.Set(key),
            _ => CollectionShape.Map(key, value),
        };
    }

    StructType Struct(INamedTypeSymbol type)
    {
        CheckLayout(type);
        try
        {
            return ++depth > DeepestStruct
                ? throw new NotModelledException(
                    $"RgCheck cannot check structs nested more than {DeepestStruct} deep, as '{type.Name}' is"
                )
                : new(
                    type.Name,
                    [.. Storage(type).Where(member => !member.IsStatic).Select((member, i) => Create(type, member, i))]
                );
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
        bool perThread = member
            .GetAttributes()
            .Any(attribute => attribute.AttributeClass?.Name == nameof(ThreadStaticAttribute));
        if (field is { RefKind: not RefKind.None } || perThread)
            throw new NotModelledException(
                $"RgCheck has no model of a ref field or a thread-static field, such as '{declared.Name}'"
            );
        DataType type = Stored(field?.Type ?? ((IPropertySymbol)member).Type);
        bool isLayer = type is StructType { IsLayer: true };
        if (isLayer && (owner.IsValueType || Nodes.IsNode(owner)))
            throw new NotModelledException(
                $"'{declared.Name}' holds a lower layer, so it must be a field of a verified class"
            );
        bool ghost = Annotations.Has(declared, Annotations.Ghost) || Annotations.Has(member, Annotations.Ghost);
        if (!ghost && (type is ArrayType array ? array.Element : type) is StructType { Collection: not null })
            throw new NotModelledException(
                $"'{declared.Name}' holds a ghost collection, so it must be [Ghost]",
                rule: Rule.InvalidAnnotation
            );
        return new(FullName(owner), NameOf(member), type, sources.Declares(owner) ? sources.SpanOf(declared) : null)
        {
            Position = position,
            Instantiation = InstantiationOf(owner),
            IsStatic = member.IsStatic,
            IsReadOnly =
                field is not null
                && !isLayer
                && (field.IsReadOnly || IsFixedParameter(field))
                && declared is not IPropertySymbol { SetMethod.IsInitOnly: true },
            IsGhost = ghost,
            IsAbstract = IsAbstract(member),
            Level = Annotations
                .On(member, Annotations.LockLevel)
                .Select(level => level.ConstructorArguments.FirstOrDefault().Value as int?)
                .FirstOrDefault(),
            IsGuarded = Annotations.Has(declared, Annotations.GuardedBy),
            Heap = !member.IsStatic && Nodes.IsNode(owner) ? HeapOf(owner) : null,
            IsPrivate = member.DeclaredAccessibility == Accessibility.Private,
        };
    }

    /// <summary>Padding is harmless, but fields that overlap are not separate variables, and one that is not aligned may tear.</summary>
    static void CheckLayout(INamedTypeSymbol type)
    {
        if (Sizes.Misaligned(type) is { } loose)
            throw new NotModelledException(
                $"RgCheck cannot check '{type.Name}', whose field '{loose.Name}' may not be aligned, so that an access to it is not atomic"
            );
        long end = 0;
        foreach (
            IFieldSymbol field in type.GetMembers()
                .OfType<IFieldSymbol>()
                .Where(field => Sizes.OffsetOf(field) is not null)
                .OrderBy(Sizes.OffsetOf)
        )
        {
            if (Sizes.OffsetOf(field) < end)
                throw new NotModelledException(
                    $"RgCheck cannot check '{type.Name}', whose field '{field.Name}' may overlap another"
                );
            end = Sizes.OffsetOf(field) + (long?)(field.Type.IsReferenceType ? 8 : Sizes.Of(field)) ?? long.MaxValue;
        }
    }
}
