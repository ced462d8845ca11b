using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The variables of one procedure. A lambda, a local function or an initializer also sees those of its parent.</summary>
sealed class Scope(
    Procedures program,
    Substitution substitution,
    Procedure owner,
    IMethodSymbol? method,
    Scope? parent = null
)
{
    readonly Dictionary<string, Local> parameters = [];
    readonly Dictionary<ISymbol, Local> variables = new(SymbolEqualityComparer.Default);
    Local? receiver;

    public Procedures Program => program;

    public Substitution Substitution => substitution;

    public Procedure Owner => owner;

    public IMethodSymbol? Method => method;

    public bool ReturnsByRef => method is { RefKind: not RefKind.None };

    public Local? This => receiver ?? parent?.This;

    /// <summary>The member that this code is part of.</summary>
    public IMethodSymbol? Member => parent is null ? method : parent.Member;

    public Dictionary<ISymbol, Procedure> LocalFunctions { get; } = new(SymbolEqualityComparer.Default);

    public DataType TypeOf(ITypeSymbol? type) =>
        type is null ? new ObjectType("null") : program.Types.Lower(substitution.Apply(type));

    public DataType TypeOf(ITypeSymbol type, RefKind kind) =>
        kind == RefKind.None ? TypeOf(type) : new ByRefType(TypeOf(type), kind is not (RefKind.Ref or RefKind.Out));

    public DataType StoredTypeOf(ITypeSymbol type) => program.Types.Stored(substitution.Apply(type));

    public Field FieldOf(ISymbol member) => program.Types.FieldOf(substitution.Apply(member.ContainingType), member);

    /// <summary>A static field, or a field of the receiver.</summary>
    public Place OnThis(Field field) =>
        This switch
        {
            _ when field.IsStatic => new StaticPlace(field),
            { Type: ByRefType byRef } self => new MemberPlace(new IndirectPlace(self, byRef.Target), field),
            var self => new ObjectPlace(
                self ?? throw new NotModelledException($"'{field.Name}' has no instance here"),
                field
            ),
        };

    public ImmutableArray<Local> DeclareParameters(IMethodSymbol symbol, bool withReceiver)
    {
        // Only the address of a struct receiver is passed, so its fields need no model until they are used.
        if (withReceiver)
            receiver = new(
                owner,
                "this",
                symbol.ContainingType.IsValueType
                    ? new ByRefType(new ObjectType("this"))
                    : TypeOf(symbol.ContainingType),
                LocalKind.Variable
            );
        ImmutableArray<Local> declared =
        [
            .. symbol.Parameters.Select(parameter =>
                parameters[parameter.Name] = new(
                    owner,
                    parameter.Name,
                    TypeOf(parameter.Type, parameter.RefKind),
                    LocalKind.Variable
                )
            ),
        ];
        return receiver is null ? declared : declared.Insert(0, receiver);
    }

    public Local? Parameter(string name) =>
        parameters.TryGetValue(name, out Local? local) ? local : parent?.Parameter(name);

    public Local Variable(ILocalSymbol symbol, bool isGhost)
    {
        Scope scope = Declaring(symbol);
        if (!scope.variables.TryGetValue(symbol, out Local? local))
            scope.variables[symbol] = local = new(
                scope.Owner,
                NameOf(symbol),
                TypeOf(symbol.Type, symbol.RefKind),
                isGhost ? LocalKind.Ghost : LocalKind.Variable
            );
        return local;
    }

    // The flag that the compiler makes for a lock statement has no name.
    static string NameOf(ILocalSymbol symbol) => string.IsNullOrEmpty(symbol.Name) ? "any" : symbol.Name;

    public Scope Declaring(ISymbol symbol) =>
        parent is null
        || SymbolEqualityComparer.Default.Equals(symbol.ContainingSymbol.OriginalDefinition, method?.OriginalDefinition)
            ? this
            : parent.Declaring(symbol);
}
