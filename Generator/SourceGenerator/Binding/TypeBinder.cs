using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;
using RgCheck.SourceGenerator.Lowering;

namespace RgCheck.SourceGenerator.Binding;

/// <summary>Puts a type's members and its specification together in the program model.</summary>
sealed class TypeBinder(AnnotatedType annotated, Procedures program)
{
    readonly Sources sources = program.Sources;
    readonly INamedTypeSymbol type = program
        .Sources.ModelOf(annotated.Declarations[0].SyntaxTree)
        .GetDeclaredSymbol(annotated.Declarations[0])
        ?? annotated.Symbol;
    readonly List<(ClauseText Text, Clause Clause)> clauses = [];

    public List<Finding> Findings { get; } = [];

    /// <summary>Null if there are findings that leave nothing to prove.</summary>
    public CheckedType? Bind()
    {
        CheckDeclaration();
        if (Findings.Count > 0)
            return null;
        foreach ((ClauseText text, string name) in annotated.Files.SelectMany(file => file.Methods))
            clauses.Add((text, BindClause(text, (IMethodSymbol)type.GetMembers(name)[0])));

        AttributeData? verified = Annotations.On(type, Annotations.Verified).FirstOrDefault();
        int? threads = verified?.NamedArguments.Select(argument => argument.Value.Value as int?).FirstOrDefault();
        MemoryRules? model = verified is null ? MemoryRules.DotNet : Annotations.ModelOf(type);
        if (verified is not null && (threads < 1 || model is null))
            Findings.Add(
                new(
                    Rule.InvalidAnnotation,
                    model is null
                        ? "this is not a memory model"
                        : "Threads must be at least 1; leave it out for any number",
                    SpanOf(verified)
                )
            );

        List<(ISymbol Member, Field Field)> fields = annotated.IsVerified ? [.. Fields(type)] : [];
        IMethodSymbol[] methods = [.. type.GetMembers().OfType<IMethodSymbol>()];
        var bound = new CheckedType(type.Name, sources.SpanOf(type), model ?? MemoryRules.DotNet, annotated.IsVerified)
        {
            FullName = Types.FullName(type),
            Threads = threads,
            IsStruct = type.IsValueType,
            HasOneWayBarriers = VolatileTypes.HasOneWayBarriers(sources.Compilation),
            Fields = [.. fields.Select(each => each.Field)],
            Invariants =
            [
                .. ClausesOf(type, Annotations.Invariant),
                .. clauses.Select(each => each.Clause).Where(clause => clause.IsLockInvariant),
            ],
            Relies = ClausesOf(type, Annotations.Rely),
            Guarantees = ClausesOf(type, Annotations.Guarantee),
            Guards =
            [
                .. from each in fields.Concat(NodeFields())
                from clause in clauses
                where
                    clause.Text.IsGuard
                    && (
                        clause.Text.IsOn(each.Member)
                        || clause.Text.IsOn((each.Member as IFieldSymbol)?.AssociatedSymbol)
                    )
                select new Guard(
                    each.Field,
                    clause.Clause,
                    clause.Text.Index is not null,
                    clause.Text.Kind == Annotations.OwnedWhen,
                    clause.Text.Node is null ? null : program.Types.HeapOf(each.Member.ContainingType)
                ),
            ],
            Requirements = Requirements(type),
            Lock = annotated.IsVerified ? LockBinder.Members(type, program, Findings) : null,
            StaticConstructor = annotated.IsVerified ? StaticConstructor(methods) : null,
            Constructors = annotated.IsVerified ? [.. Constructors()] : [],
            Methods = [.. methods.Where(NeedsRoutine).Select(Method)],
            GhostGetters = annotated.IsVerified ? [.. GhostGetters(methods)] : [],
            NamesInNestedTypes = annotated.IsVerified ? NestedNames.Of(type, sources) : [],
            UpperLayers = UpperLayers.Of(type, sources.Compilation),
        };
        foreach (
            (ClauseText text, Clause clause) in clauses.Where(each =>
                each.Text.IsGuard && !bound.Guards.Any(guard => guard.Clause == each.Clause)
            )
        )
            Findings.Add(
                new(
                    Rule.InvalidAnnotation,
                    $"'{text.Subject.Name}' is not a field or an auto-property of this type or of its nodes, so it has nothing to guard",
                    clause.Span
                )
            );
        foreach ((_, Clause clause) in clauses.Where(each => IsGhostAccessor(each.Text.Subject)))
            Findings.Add(
                new(Rule.InvalidAnnotation, "a [Ghost] property is not proved, so it takes no contract", clause.Span)
            );

        // Anywhere else than in a cell of its own, the guard of a struct's field would do nothing.
        foreach (
            Guard guard in bound.Guards.Where(guard =>
                guard.Heap is { IsNative: true }
                && fields.Concat(NodeFields()).Any(each => each.Field.Type.Parts().Contains(guard.Heap.Cell))
            )
        )
            Findings.Add(
                new(
                    Rule.InvalidAnnotation,
                    $"'{guard.Field.Name}' can be guarded only where its struct is allocated by itself in native memory; guard the field or array that holds it",
                    guard.Clause.Span
                )
            );
        return Findings.Count > 0 ? null : bound;
    }

    void CheckDeclaration()
    {
        void Refuse(Rule rule, string message) => Findings.Add(new(rule, message, sources.SpanOf(type)));
        if (annotated.IsVerified && !annotated.CanBeExtended)
            Refuse(
                Rule.InvalidAnnotation,
                $"'{type.Name}' is [Verified], so it and any type around it must be partial, and not file-local"
            );
        else if (
            annotated
                .Clauses.Select(clause => (clause.Syntax.SyntaxTree, clause.Problem, clause.IsTooDeep))
                .Where(each => each.Problem is not null)
                .ToList()
            is [_, ..] malformed
        )
            Findings.AddRange(
                malformed.Select(each => new Finding(
                    each.IsTooDeep ? Rule.Unsupported : Rule.InvalidAnnotation,
                    each.Problem!.Value.Message,
                    sources.SpanOf(Location.Create(each.SyntaxTree, each.Problem.Value.Span))
                ))
            );
        else if (
            annotated.Declarations.Concat(annotated.Files.Select(file => file.Tree.GetRoot())).Any(sources.HasErrors)
        )
            Refuse(Rule.Unsupported, Finding.DoesNotCompile);
        else if (
            annotated.IsVerified
            && (
                type.IsRecord
                || type.BaseType is { SpecialType: not (SpecialType.System_Object or SpecialType.System_ValueType) }
                || type.GetMembers()
                    .Any(member => member is IEventSymbol or IMethodSymbol { MethodKind: MethodKind.Destructor })
            )
        )
            Refuse(
                Rule.Unsupported,
                $"RgCheck cannot verify a record, a derived class, or a type with an event or a finalizer, such as '{type.Name}'"
            );
    }

    Clause BindClause(ClauseText text, IMethodSymbol method)
    {
        // A clause of the type that does not mention the instance is about the statics.
        bool isStatic =
            method.IsStatic
            || (
                text.Subject is INamedTypeSymbol
                && sources
                    .OperationOf(method.DeclaringSyntaxReferences[0].GetSyntax())
                    .Descendants()
                    .All(operation =>
                        operation
                            is not IInstanceReferenceOperation
                            {
                                ReferenceKind: InstanceReferenceKind.ContainingTypeInstance
                            }
                    )
            );
        return new(
            program.For(method, program.Identity, withReceiver: !isStatic),
            sources.SpanOf(text.Argument),
            Excerpt.Of(text.Value),
            isStatic
        )
        {
            IsLockInvariant = text.Kind == Annotations.LockInvariant,
        };
    }

    ImmutableArray<Clause> ClausesOf(ISymbol symbol, string kind) =>
        [.. clauses.Where(each => each.Text.Kind == kind && each.Text.IsOn(symbol)).Select(each => each.Clause)];

    SourceSpan SpanOf(AttributeData attribute) =>
        attribute.ApplicationSyntaxReference is { } reference
            ? sources.SpanOf(reference.GetSyntax())
            : sources.SpanOf(type);

    /// <summary>Those of the nested types that have a guard.</summary>
    IEnumerable<(ISymbol Member, Field Field)> NodeFields() =>
        type.GetTypeMembers()
            .Where(nested =>
                (nested.IsValueType || Nodes.IsNode(nested))
                && nested.Arity == 0
                && clauses.Any(clause => clause.Text.Node?.Name == nested.Name)
            )
            .SelectMany(Fields)
            .Where(each => !each.Item1.IsStatic);

    List<(ISymbol, Field)> Fields(INamedTypeSymbol owner)
    {
        List<(ISymbol, Field)> fields = [];
        foreach (ISymbol member in Types.Storage(owner))
        {
            try
            {
                fields.Add((member, program.Types.FieldOf(owner, member)));
            }
            catch (NotModelledException refusal)
            {
                Findings.Add(new(refusal.Rule, refusal.Message, sources.SpanOf(member)));
            }
        }
        return fields;
    }

    Method? StaticConstructor(IMethodSymbol[] methods) =>
        methods.FirstOrDefault(method => method.MethodKind == MethodKind.StaticConstructor) is { } declared
            ? Method(declared)
            : new(new($"static {type.Name}", sources.SpanOf(type), owner => Procedures.Empty(owner)), true, false);

    IEnumerable<Method> Constructors() =>
        type
            .InstanceConstructors.Where(constructor => !(type.IsValueType && constructor.IsImplicitlyDeclared))
            .Select(Method)
            .Concat(type.IsValueType ? [new(program.Default(type), false, false)] : []);

    /// <summary>The accessors of ghost properties are no steps, so those with code that others can run may only look.</summary>
    IEnumerable<Method> GhostGetters(IMethodSymbol[] methods)
    {
        foreach (IMethodSymbol accessor in methods.Where(IsGhostAccessorWithCode))
        {
            if (accessor is { MethodKind: MethodKind.PropertyGet, RefKind: RefKind.None })
                yield return Method(accessor);
            else
                Findings.Add(
                    new(
                        Rule.InvalidAnnotation,
                        $"real code could change the state through '{accessor.AssociatedSymbol!.Name}', which is [Ghost] and so not checked; make this accessor private",
                        sources.SpanOf(accessor)
                    )
                );
        }
    }

    static bool IsGhostAccessor(ISymbol symbol) =>
        symbol is IMethodSymbol { AssociatedSymbol: { } property } && Annotations.Has(property, Annotations.Ghost);

    bool IsGhostAccessorWithCode(IMethodSymbol method) =>
        method.AssociatedSymbol is { } property
        && Annotations.Has(property, Annotations.Ghost)
        && Entries.Is(method)
        && !Procedures.IsAutomatic(method)
        && !IsImplementedByGenerator(property);

    bool IsImplementedByGenerator(ISymbol property) =>
        property is IPropertySymbol { PartialImplementationPart: { } part }
        && part.DeclaringSyntaxReferences.All(each => sources.IsClause(each.GetSyntax()));

    bool NeedsRoutine(IMethodSymbol method) =>
        annotated.IsVerified
            ? method.MethodKind is not (MethodKind.Constructor or MethodKind.StaticConstructor)
                && !(method.AssociatedSymbol is { } property && Annotations.Has(property, Annotations.Ghost))
                && (Annotations.HasAny(method) || Entries.Is(method))
                && !LockBinder.Forwards(method, sources)
            : Annotations.Has(method, Annotations.Fence)
                || Annotations.Has(method, Annotations.Ordered)
                || (Annotations.Has(type, Annotations.Ordered) && Entries.CanRace(method));

    Method Method(IMethodSymbol method)
    {
        DataType? result = null;
        try
        {
            result = method.ReturnsVoid ? null : program.Types.Lower(method.ReturnType);
        }
        catch (NotModelledException refusal)
        {
            Findings.Add(new(refusal.Rule, refusal.Message, sources.SpanOf(method)));
        }
        if (
            Annotations.Has(method, Annotations.Teardown)
            && (method.IsStatic || !Entries.Is(method) || LockTypes.RoleOf(method) is not null)
        )
            Findings.Add(
                new(
                    Rule.InvalidAnnotation,
                    "[Teardown] belongs on an instance method that is not private, and no part of ILock",
                    sources.SpanOf(method)
                )
            );
        return new(
            program.For(method, program.Identity),
            method.IsStatic,
            annotated.IsVerified ? Entries.Is(method) : Entries.CanRace(method)
        )
        {
            Result = result,
            IsPrivate = method.DeclaredAccessibility == Accessibility.Private && !Entries.Is(method),
            Role = annotated.IsVerified ? LockTypes.RoleOf(method) : null,
            IsTeardown = annotated.IsVerified && Annotations.Has(method, Annotations.Teardown),
            IsObligation =
                annotated.IsVerified && (IsObligation(method) || LockTypes.RoleOf(method) == LockAction.Exit),
            Partner = Partner(method),
            Requires = ClausesOf(method, Annotations.Requires),
            Ensures = ClausesOf(method, Annotations.Ensures),
            Atomics = ClausesOf(method, Annotations.Atomic),
            Requirements = Requirements(method),
            OutParameters =
            [
                .. method
                    .Parameters.Where(parameter => parameter.RefKind == RefKind.Out)
                    .Select(parameter => parameter.Ordinal + (method.IsStatic ? 0 : 1)),
            ],
        };
    }

    bool IsObligation(IMethodSymbol method)
    {
        if (
            Annotations.Has(method, Annotations.Obligation)
            && (
                !IsOpen(method)
                || method.Parameters
                    is not ([] or [{ Type.SpecialType: SpecialType.System_Int32, RefKind: RefKind.None }])
            )
        )
            Findings.Add(
                new(
                    Rule.InvalidAnnotation,
                    "[Obligation] belongs on a public method that is no teardown, and takes nothing or the thread's id",
                    sources.SpanOf(method)
                )
            );
        return Annotations.Has(method, Annotations.Obligation);
    }

    Procedure? Partner(IMethodSymbol method)
    {
        if (Promises.Given(method) is not { } name)
            return null;
        if (
            IsOpen(method)
            && type.GetMembers(name) is [IMethodSymbol partner]
            && IsOpen(partner)
            && partner.IsStatic == method.IsStatic
        )
            return program.For(partner, program.Identity);
        Findings.Add(
            new(
                Rule.InvalidAnnotation,
                $"Given belongs on a public method, and must name just one other such method of '{type.Name}'",
                sources.SpanOf(method)
            )
        );
        return null;
    }

    static bool IsOpen(IMethodSymbol method) =>
        method.DeclaredAccessibility == Accessibility.Public && !Annotations.Has(method, Annotations.Teardown);

    ImmutableArray<Requirement> Requirements(ISymbol symbol) =>
        [
            .. Annotations
                .On(symbol, Annotations.Fence)
                .Where(fence => fence.ConstructorArguments[0].Value is not 0)
                .Select(fence => new Requirement(
                    fence.ConstructorArguments[0].Value switch
                    {
                        1 => RequirementKind.Acquire,
                        2 => RequirementKind.Release,
                        _ => RequirementKind.Full,
                    },
                    SpanOf(fence)
                )),
            .. Annotations
                .On(symbol, Annotations.Ordered)
                .Select(ordered => new Requirement(
                    RequirementKind.Ordered,
                    SpanOf(ordered),
                    Ordered(ordered, 0),
                    Ordered(ordered, 1)
                )),
        ];

    string Ordered(AttributeData attribute, int position)
    {
        string name = attribute.ConstructorArguments[position].Value as string ?? "";
        IFieldSymbol? field = Types
            .Storage(type)
            .OfType<IFieldSymbol>()
            .FirstOrDefault(each => (each.AssociatedSymbol ?? each).Name == name);
        if (field is null || Annotations.Has(field, Annotations.Ghost))
            Findings.Add(
                new(
                    Rule.InvalidAnnotation,
                    $"[Ordered] names '{Excerpt.Of(name)}', which is not a field or an auto-property of '{type.Name}'",
                    SpanOf(attribute)
                )
            );
        else if (
            Annotations.On(type).Contains(attribute)
            && annotated
                .Declarations.SelectMany(declaration => declaration.Members.OfType<TypeDeclarationSyntax>())
                .SelectMany(nested => nested.DescendantNodes().OfType<IdentifierNameSyntax>())
                .FirstOrDefault(use =>
                    use.Identifier.ValueText == name
                    && SymbolEqualityComparer.Default.Equals(
                        sources.ModelOf(use.SyntaxTree).GetSymbolInfo(use).Symbol?.OriginalDefinition,
                        field.AssociatedSymbol ?? field
                    )
                )
                is { } unseen
        )
        {
            Findings.Add(
                new(
                    Rule.Unsupported,
                    $"[Ordered] covers the methods of '{type.Name}', and a nested type uses '{name}' here",
                    sources.SpanOf(unseen),
                    SpanOf(attribute)
                )
            );
        }
        return field?.Type is IArrayTypeSymbol ? name + "[]" : name;
    }
}
