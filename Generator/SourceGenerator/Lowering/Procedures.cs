using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The program model of a compilation: one procedure for each method and list of type arguments.</summary>
sealed class Procedures(Sources sources)
{
    readonly Dictionary<ISymbol, List<(Substitution Arguments, Procedure Procedure)>> known = new(
        SymbolEqualityComparer.Default
    );

    public Sources Sources => sources;

    public Types Types => field ??= new(sources);

    public Substitution Identity { get; } = Substitution.None(sources.Compilation);

    public static string NameOf(IMethodSymbol method) =>
        method.MethodKind switch
        {
            MethodKind.Constructor => $"new {method.ContainingType.Name}",
            MethodKind.StaticConstructor => $"static {method.ContainingType.Name}",
            _ => (method.AssociatedSymbol ?? method).Name,
        };

    public Procedure For(IMethodSymbol method, Substitution arguments, bool withReceiver = true)
    {
        IMethodSymbol definition = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        if (!known.TryGetValue(definition, out var instances))
            known[definition] = instances = [];
        if (instances.FirstOrDefault(instance => instance.Arguments.SameAs(arguments)).Procedure is { } found)
            return found;
        Procedure procedure = Create(
            NameOf(definition),
            sources.SpanOf(definition),
            owner =>
            {
                var scope = new Scope(this, arguments, owner, definition);
                return Lower(
                    definition,
                    scope,
                    scope.DeclareParameters(definition, withReceiver && !definition.IsStatic)
                );
            },
            Annotations.Has(definition, Annotations.Requires) || Annotations.Has(definition, Annotations.Teardown),
            definition.ContainingType,
            Promises.Of(definition),
            isMemberOfLock: !definition.IsStatic && LockTypes.Contract(definition.ContainingType) is not null
        );
        instances.Add((arguments, procedure));
        return procedure;
    }

    /// <summary>Reads a property, also one that only the proof keeps.</summary>
    public Procedure Getter(IPropertySymbol property) =>
        !Annotations.IsGhostStorage(property)
            ? For(property.GetMethod!, Identity)
            : Create(property.Name, sources.SpanOf(property), owner =>
            {
                var scope = new Scope(this, Identity, owner, property.GetMethod);
                return Automatic(property.GetMethod!, scope, scope.DeclareParameters(property.GetMethod!, true));
            });

    /// <summary>What <c>default</c> makes of a struct: only its ghost fields are initialized.</summary>
    public Procedure Default(INamedTypeSymbol type) => Create($"default({type.Name})", sources.SpanOf(type), owner =>
        {
            IMethodSymbol constructor = type.InstanceConstructors.First(each => each.Parameters.IsEmpty);
            var scope = new Scope(this, Identity, owner, constructor);
            return Straight(
                scope.DeclareParameters(constructor, true),
                owner,
                Initializers(constructor, scope, onlyGhosts: true)
            );
        });

    /// <summary>A lambda, a local function or an initializer.</summary>
    public Procedure Nested(
        string name,
        SyntaxNode syntax,
        IMethodSymbol? symbol,
        Scope parent,
        Substitution arguments,
        Func<ControlFlowGraph> graph,
        Mode mode = Mode.Real
    ) =>
        Create(
            name,
            sources.SpanOf(syntax),
            owner =>
            {
                var scope = new Scope(this, arguments, owner, symbol, parent);
                if (symbol is not null)
                    RefuseStateMachine(symbol);
                ImmutableArray<Local> parameters = symbol is null ? [] : scope.DeclareParameters(symbol, false);
                return new(parameters, new BodyLowering(scope, graph(), mode).Lower([]));
            },
            parent: parent.Owner
        );

    public static Body Empty(Procedure owner) => Straight([], owner, []);

    public static bool IsAutomatic(IMethodSymbol? accessor) =>
        accessor is { IsAbstract: false, IsExtern: false, AssociatedSymbol: IPropertySymbol property }
        && Types.BackingField(property) is not null
        && (accessor.PartialImplementationPart ?? accessor).DeclaringSyntaxReferences.All(reference =>
            reference.GetSyntax()
                is not (
                    ArrowExpressionClauseSyntax
                    or AccessorDeclarationSyntax { Body: not null }
                    or AccessorDeclarationSyntax { ExpressionBody: not null }
                )
        );

    static Procedure Create(
        string name,
        SourceSpan span,
        Func<Procedure, Body> lower,
        bool hasPrecondition = false,
        INamedTypeSymbol? type = null,
        Promise promise = Promise.None,
        Procedure? parent = null,
        bool isMemberOfLock = false
    ) =>
        new(
            name,
            span,
            owner =>
            {
                try
                {
                    return lower(owner);
                }
                catch (NotModelledException refusal)
                {
                    return Straight([], owner, [new Refusal(OriginOf(owner), refusal.Rule, refusal.Message)]);
                }
            },
            hasPrecondition
        )
        {
            Parent = parent,
            IsMemberOfLock = isMemberOfLock,
            Promise = promise,
            VerifiedOwner =
                type is not null && Annotations.Has(type, Annotations.Verified) ? Types.FullName(type) : null,
        };

    static Origin OriginOf(Procedure procedure) => new(procedure.Span, procedure.Name, procedure.Span, Mode.Real);

    static Body Straight(
        ImmutableArray<Local> parameters,
        Procedure owner,
        IEnumerable<Instruction> instructions,
        Operand? result = null
    ) => new(parameters, [new([.. instructions], new Return(OriginOf(owner), result))]);

    static void RefuseStateMachine(IMethodSymbol method)
    {
        if (
            method.IsAsync
            || method.DeclaringSyntaxReferences.Any(reference =>
                reference.GetSyntax().DescendantNodes().Any(node => node is YieldStatementSyntax)
            )
        )
            throw new NotModelledException($"RgCheck cannot check '{method.Name}', which is async or an iterator");
    }

    Body Lower(IMethodSymbol method, Scope scope, ImmutableArray<Local> parameters)
    {
        RefuseStateMachine(method);
        if (
            method.MethodImplementationFlags.HasFlag(System.Reflection.MethodImplAttributes.Synchronized)
            && method
                .ContainingType.GetMembers()
                .OfType<IMethodSymbol>()
                .Any(other => Promises.Of(other) != Promise.None)
        )
            throw new NotModelledException(
                $"RgCheck cannot check '{method.Name}', which is Synchronized; use a lock statement"
            );
        if (IsAutomatic(method))
            return Automatic(method, scope, parameters);
        SyntaxNode? syntax = method.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(sources.Cancellation);
        if (syntax is not null && Nesting.Problem(syntax, sources.IsClause(syntax)) is { } problem)
            throw new NotModelledException(problem);
        if (syntax is not null && sources.HasErrors(syntax))
            throw new NotModelledException(Finding.DoesNotCompile);
        bool constructs = method.MethodKind is MethodKind.Constructor or MethodKind.StaticConstructor;
        List<Instruction> prologue =
            constructs && !Chains(method, syntax) ? Initializers(method, scope, onlyGhosts: false) : [];
        ControlFlowGraph? graph = (syntax is null ? null : sources.OperationOf(syntax)) switch
        {
            IMethodBodyOperation { BlockBody: null, ExpressionBody: null } => null,
            IMethodBodyOperation body => ControlFlowGraph.Create(body, sources.Cancellation),
            IConstructorBodyOperation body => ControlFlowGraph.Create(body, sources.Cancellation),
            IBlockOperation body => ControlFlowGraph.Create(body, sources.Cancellation),
            _ => null,
        };
        if (graph is not null)
            return new(parameters, new BodyLowering(scope, graph, Mode.Real).Lower(prologue));
        return
            constructs
            && method is { IsExtern: false } and not { IsImplicitlyDeclared: true, Parameters.IsEmpty: false }
            && (method.IsStatic || method.ContainingType.BaseType is not { } parent || Library.IsPlainBase(parent))
            ? Straight(parameters, scope.Owner, prologue)
            : throw new NotModelledException(
                $"RgCheck cannot check '{NameOf(method)}', which has no body in this project"
            );
    }

    // In a struct, ': this()' only clears the fields, and the initializers still run, unless that constructor is declared.
    static bool Chains(IMethodSymbol method, SyntaxNode? syntax) =>
        syntax is ConstructorDeclarationSyntax { Initializer: { ThisOrBaseKeyword.Text: "this" } chain }
        && (
            chain.ArgumentList.Arguments.Count > 0
            || method.ContainingType.InstanceConstructors.Any(each =>
                each is { Parameters.IsEmpty: true, IsImplicitlyDeclared: false }
            )
            || !method.ContainingType.IsValueType
        );

    static Body Automatic(IMethodSymbol accessor, Scope scope, ImmutableArray<Local> parameters)
    {
        Field field = scope.FieldOf(
            Types.BackingField((IPropertySymbol)accessor.AssociatedSymbol!) ?? accessor.AssociatedSymbol!
        );
        Place place = scope.OnThis(field);
        Origin origin = OriginOf(scope.Owner);
        var value = new Local(scope.Owner, field.Name, field.Type, LocalKind.Temporary);
        return accessor.ReturnsVoid
            ? Straight(parameters, scope.Owner, [new Store(origin, place, parameters[^1], Strength.Plain)])
            : Straight(parameters, scope.Owner, [new Load(origin, value, place, Strength.Plain)], value);
    }

    List<Instruction> Initializers(IMethodSymbol constructor, Scope scope, bool onlyGhosts)
    {
        List<Instruction> calls = [];
        // The compiler stores a primary constructor's captured parameters, and those that became a record's properties.
        foreach (IParameterSymbol parameter in constructor.Parameters)
        {
            IFieldSymbol? field = Types.Capturing(parameter)
                ?? constructor
                    .ContainingType.GetMembers(parameter.Name)
                    .OfType<IPropertySymbol>()
                    .Where(property => property.Locations.SequenceEqual(parameter.Locations))
                    .Select(Types.BackingField)
                    .FirstOrDefault();
            if (field is not null && scope.Parameter(parameter.Name) is { } value)
            {
                calls.Add(
                    value.Type is ByRefType
                        ? throw new NotModelledException(
                            $"RgCheck cannot check a record whose parameter '{parameter.Name}' is passed by reference"
                        )
                        : new Store(OriginOf(scope.Owner), scope.OnThis(scope.FieldOf(field)), value, Strength.Plain)
                );
            }
        }
        foreach (
            ISymbol member in constructor
                .ContainingType.GetMembers()
                .Where(member =>
                    member.IsStatic == constructor.IsStatic && member is not IFieldSymbol { IsConst: true }
                )
        )
        {
            bool ghost = Annotations.Has(member, Annotations.Ghost);
            IEnumerable<SyntaxReference> declarations = member.DeclaringSyntaxReferences.Concat(
                (member as IPropertySymbol)?.PartialImplementationPart?.DeclaringSyntaxReferences ?? []
            );
            foreach (
                EqualsValueClauseSyntax syntax in declarations.SelectMany(reference =>
                    reference.GetSyntax(sources.Cancellation).ChildNodes().OfType<EqualsValueClauseSyntax>()
                )
            )
            {
                if (onlyGhosts && !ghost)
                    continue;
                Procedure initializer = Nested(
                    member.Name,
                    syntax,
                    null,
                    scope,
                    scope.Substitution,
                    () =>
                        (
                            Nesting.Problem(syntax, isClause: false) is { } problem
                                ? throw new NotModelledException(problem)
                            : sources.HasErrors(syntax) ? null
                            : sources.OperationOf(syntax)
                        ) switch
                        {
                            IFieldInitializerOperation field => ControlFlowGraph.Create(field, sources.Cancellation),
                            IPropertyInitializerOperation property => ControlFlowGraph.Create(
                                property,
                                sources.Cancellation
                            ),
                            _ => throw new NotModelledException(Finding.DoesNotCompile),
                        },
                    ghost ? Mode.Ghost | Mode.Compiled : Mode.Real
                );
                calls.Add(new Call(OriginOf(initializer), null, initializer, []));
            }
        }
        return calls;
    }
}
