using System.Reflection.Metadata;

namespace RgCheck.Explorer.Metadata;

enum TypeForm
{
    /// <summary>A class, struct, enum, interface or delegate.</summary>
    Declared,

    /// <summary>An array of one dimension that starts at 0.</summary>
    Vector,
    MultiArray,
    Pointer,
    ByRef,

    /// <summary>Stands for a type parameter while signatures are compared.</summary>
    Parameter,

    /// <summary>Its assembly cannot be loaded. It can be passed around, but not looked into.</summary>
    Missing,
}

/// <summary>A type with all its arguments put in. There is one object for each, so they are compared by reference.</summary>
sealed class ClrType : Identity
{
    readonly ConcurrentDictionary<(TypeForm Form, int Rank), ClrType> constructed = new(1, 1);
    readonly ConcurrentDictionary<MethodDefinitionHandle, Method> methods = new(1, 3);
    readonly Lazy<ImmutableArray<Field>> fields;
    readonly string? ownName;

    public ClrType(TypeTemplate template, ImmutableArray<ClrType> arguments)
    {
        Types = template.Assembly.Types;
        Template = template;
        Arguments = arguments;
        fields = new(() => [.. template.Definition.GetFields().Select(handle => new Field(this, handle))]);
    }

    public ClrType(TypeSystem types, TypeForm form, ClrType? element, string? name = null)
    {
        Types = types;
        Form = form;
        Element = element;
        ownName = name;
        fields = new(() => []);
    }

    public TypeSystem Types { get; }
    public TypeForm Form { get; }
    public TypeTemplate? Template { get; }
    public ImmutableArray<ClrType> Arguments { get; } = [];

    /// <summary>What an array holds, or what a pointer or a <c>ref</c> points to.</summary>
    public ClrType? Element { get; }

    public int Rank { get; private init; }

    /// <summary>For a missing type: why, and whether the signature that named it calls it a struct.</summary>
    public (string Reason, bool IsStruct)? Absence { get; init; }

    /// <summary>The metadata name of its template, by which the explorer knows the runtime's own types.</summary>
    public string TemplateName => Template?.FullName ?? "";

    /// <summary>As a trace shows it, such as <c>List&lt;Int32&gt;</c>.</summary>
    public string Name => field ??= ownName ?? TypeNames.Short(this);

    /// <summary>The same in every run, and different for different types.</summary>
    public ulong Hash => field != 0 ? field : field = TypeNames.HashOf(this);

    public ClrType? Base => Traits.Base;
    public bool IsValueType => Traits.IsValueType;
    public bool IsEnum => Base?.TemplateName == "System.Enum";
    public bool IsDelegate => Base?.TemplateName == "System.MulticastDelegate";
    public bool IsTask => Traits.IsTask;
    public bool IsInterface => Template is { IsInterface: true };
    public bool IsArray => Form is TypeForm.Vector or TypeForm.MultiArray;
    public bool IsReference => Scalar == Scalar.Reference;
    public bool IsVoid => TemplateName == "System.Void";

    /// <summary>The <c>T</c> of a <c>T?</c>.</summary>
    public ClrType? NullableOf => TemplateName == "System.Nullable`1" ? Arguments.FirstOrDefault() : null;

    /// <summary>For an enum, its integer; else the type itself.</summary>
    public ClrType Underlying => IsEnum ? Fields.First(each => !each.IsStatic).Type : this;

    public Scalar Scalar => Traits.Scalar;

    public ImmutableArray<Field> Fields =>
        Absence is { } absence ? throw new UnsupportedException(absence.Reason) : fields.Value;

    /// <summary>Where its instance fields lie: in a struct, or in an object.</summary>
    public Layout Layout => field ??= Layouts.OfInstance(this);

    public Layout StaticLayout => field ??= Layouts.OfStatics(this);

    /// <summary>The bytes that a variable of this type takes.</summary>
    public int Size => Scalar == Scalar.None ? Layout.Size : Scalar.Size();

    public int Words => (Size + Scalars.WordSize - 1) / Scalars.WordSize;

    public bool HoldsReferences =>
        Scalar == Scalar.None ? Layout.HoldsReferences : IsReference || Form == TypeForm.ByRef;

    public GenericContext Context => new(Arguments, []);

    /// <summary>The interfaces that its own declaration lists, and those that they extend.</summary>
    public ClrType[] DeclaredInterfaces => field ??= Inheritance.DeclaredInterfacesOf(this);

    public ClrType[] AllInterfaces => field ??= [.. DeclaredInterfaces.Union(Base?.AllInterfaces ?? [])];

    public Method? StaticConstructor => MethodsNamed(".cctor").FirstOrDefault();

    public ClrType Vector => Construct(TypeForm.Vector, 1);
    public ClrType Pointer => Construct(TypeForm.Pointer, 0);
    public ClrType ByRef => Construct(TypeForm.ByRef, 0);

    /// <summary>The type itself first.</summary>
    public IEnumerable<ClrType> BaseChain
    {
        get
        {
            for (ClrType? type = this; type is not null; type = type.Base)
                yield return type;
        }
    }

    TypeTraits Traits => field ??= TypeTraits.Of(this);

    public ClrType MultiArray(int rank) => Construct(TypeForm.MultiArray, rank);

    public Method MethodOf(MethodDefinitionHandle handle) =>
        methods.GetOrAdd(handle, static (key, owner) => new(owner, key, []), this);

    public IEnumerable<Method> MethodsNamed(string name) => Template?.MethodsByName[name].Select(MethodOf) ?? [];

    /// <summary>A field that it declares or inherits.</summary>
    public Field FieldNamed(string name) =>
        BaseChain.SelectMany(type => type.Fields).FirstOrDefault(each => each.Name == name)
        ?? throw new UnsupportedException($"'{Name}' has no field '{name}'; {TypeSystem.VersionAdvice}");

    public override string ToString() => Name;

    ClrType Construct(TypeForm form, int rank) =>
        constructed.GetOrAdd(
            (form, rank),
            static (key, element) => new(element.Types, key.Form, element) { Rank = key.Rank },
            this
        );
}
