using System.Reflection;
using System.Reflection.Metadata;

namespace RgCheck.Explorer.Metadata;

/// <summary>A method of an instantiated type, with its own type arguments. There is one object for each.</summary>
sealed class Method(ClrType owner, MethodDefinitionHandle handle, ImmutableArray<ClrType> arguments) : Identity
{
    ConcurrentDictionary<TypeList, Method>? instances;

    public ClrType Owner => owner;
    public MethodDefinitionHandle Handle => handle;
    public ImmutableArray<ClrType> Arguments => arguments;
    public LoadedAssembly Assembly => owner.Template!.Assembly;
    public MethodDefinition Definition => Assembly.Reader.GetMethodDefinition(handle);
    public GenericContext Context => new(owner.Arguments, arguments);

    public string Name => field ??= Assembly.Reader.GetString(Definition.Name);

    /// <summary>As the user wrote it, also for a lambda or an async method: <c>Mailbox.Post</c>.</summary>
    public string DisplayName => $"{owner.Template!.ShortName}.{WrittenName}";

    public bool IsStatic => Has(MethodAttributes.Static);
    public bool IsVirtual => Has(MethodAttributes.Virtual);
    public bool IsAbstract => Has(MethodAttributes.Abstract);
    public bool StartsSlot => Has(MethodAttributes.NewSlot);
    public bool IsConstructor => Name == ".ctor";
    public MethodAttributes Access => Definition.Attributes & MethodAttributes.MemberAccessMask;
    public bool IsSynchronized => (Definition.ImplAttributes & MethodImplAttributes.Synchronized) != 0;
    public bool HasBody => Definition.RelativeVirtualAddress != 0;
    public int Arity => Definition.GetGenericParameters().Count;

    public ClrType Result => Signature.Result;

    /// <summary>With the receiver first, if there is one.</summary>
    public ImmutableArray<ClrType> Parameters => Signature.Parameters;

    /// <summary>The method without its own type arguments.</summary>
    public Method Generic => arguments.IsEmpty ? this : owner.MethodOf(handle);

    Decoded Signature => field ??= Decode();

    string WrittenName =>
        Name == "MoveNext" && owner.Template!.Name.StartsWith('<')
            ? TypeNames.AsWritten(owner.Template.Name)
            : TypeNames.AsWritten(Name);

    public Method With(ImmutableArray<ClrType> typeArguments)
    {
        if (typeArguments.IsEmpty)
            return this;

        var known = LazyInitializer.EnsureInitialized(ref instances, () => new(1, 1));
        return known.GetOrAdd(
            new(typeArguments),
            static (list, generic) => new(generic.Owner, generic.Handle, list.Types),
            this
        );
    }

    public bool HasAnnotation(string name) =>
        Attributes.HasAnnotation(Assembly.Reader, Definition.GetCustomAttributes(), name);

    public BlobReader? AttributeArguments(string name) =>
        Attributes.ArgumentsOf(Assembly.Reader, Definition.GetCustomAttributes(), name);

    /// <summary>Whether a reference with this signature, in which no type parameter is filled in, means this method.</summary>
    public bool IsDeclaredAs(MethodSignature<ClrType> wanted) => Same(wanted, SignatureIn(GenericContext.Open));

    /// <summary>Whether one of the two could override the other.</summary>
    public bool HasSignatureOf(Method other) =>
        Same(SignatureIn(owner.Context), other.SignatureIn(other.Owner.Context));

    public override string ToString() => DisplayName;

    static bool Same(MethodSignature<ClrType> first, MethodSignature<ClrType> second) =>
        first.GenericParameterCount == second.GenericParameterCount
        && first.Header.IsInstance == second.Header.IsInstance
        && first.ReturnType == second.ReturnType
        && first.ParameterTypes.SequenceEqual(second.ParameterTypes);

    bool Has(MethodAttributes flag) => (Definition.Attributes & flag) != 0;

    MethodSignature<ClrType> SignatureIn(GenericContext context) =>
        Definition.DecodeSignature(Assembly.Tokens.Signatures, context);

    Decoded Decode()
    {
        MethodSignature<ClrType> signature = SignatureIn(Context);
        if (IsStatic)
            return new(signature.ReturnType, signature.ParameterTypes);

        ClrType receiver = owner.IsValueType ? owner.ByRef : owner;
        return new(signature.ReturnType, [receiver, .. signature.ParameterTypes]);
    }

    sealed record Decoded(ClrType Result, ImmutableArray<ClrType> Parameters);
}
