using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers calls. The callee must be known at compile time, and have source in this project or a model in the library.</summary>
static class Calls
{
    public static Operand? Invoke(this Emitter emitter, IInvocationOperation call)
    {
        if (Library.Method(emitter, call.TargetMethod) is { } model)
            return model(new(emitter, call, call.Arguments));
        if (LockModels.IsOfContract(emitter, call.Instance))
            return LockModels.CallContract(emitter, call);
        if (LayerCalls.IsOne(emitter, call))
            return LayerCalls.Lower(emitter, call, call.TargetMethod, call.Instance, call.Arguments);
        if (VerifiedCalls.For(emitter, call.TargetMethod) is { } summary)
            return summary(new(emitter, call, call.Arguments));
        IMethodSymbol method = emitter.Dispatch(call, call.TargetMethod, call.IsVirtual ? call.Instance : null);
        IOperation? instance =
            call.Instance is null ? null
            : method.ContainingType.IsValueType ? Conversions.Unboxed(call.Instance)
            : call.Instance;
        if (
            method is
            { MethodKind: MethodKind.Constructor, IsImplicitlyDeclared: true, ContainingType.IsValueType: true }
        )
            return null;
        emitter.RequireSource(call, method);
        if (method.MethodKind == MethodKind.LocalFunction)
            instance = null;
        ImmutableArray<Operand> arguments = emitter.Arguments(instance, method, call.Arguments);
        emitter.DemandReceiver(instance, arguments);
        return emitter.Call(call, method, arguments);
    }

    public static Operand Create(this Emitter emitter, IObjectCreationOperation creation)
    {
        IMethodSymbol constructor = creation.Constructor ?? throw NotModelledException.For(creation, "this creation");
        if (emitter.Scope.StoredTypeOf(constructor.ContainingType) is StructType { IsLayer: true })
            return LayerCalls.Lower(emitter, creation, constructor, null, creation.Arguments)!;
        if ((VerifiedCalls.For(emitter, constructor) ?? Library.Method(emitter, constructor)) is { } model)
            return model(new(emitter, creation, creation.Arguments))
                ?? emitter.Compute(creation, emitter.TypeOf(creation), new NewObject(IsDistinct: true));
        return emitter.Construct(creation, constructor, emitter.Evaluate(creation.Arguments));
    }

    public static Operand Construct(
        this Emitter emitter,
        IOperation creation,
        IMethodSymbol constructor,
        ImmutableArray<Operand> arguments
    )
    {
        DataType type = emitter.TypeOf(creation);
        bool isStruct = constructor.ContainingType.IsValueType;
        if (isStruct && constructor.IsImplicitlyDeclared)
            return new DefaultValue(type);
        emitter.RequireSource(creation, constructor);
        // A field that has no model is refused here, before the prover needs it.
        _ = type.PointsInto?.Cell;
        Local created = emitter.Compute(
            creation,
            type,
            isStruct ? new Copy(new DefaultValue(type)) : new NewObject(IsDistinct: true)
        );
        emitter.Call(
            creation,
            constructor,
            arguments.Insert(
                0,
                isStruct ? emitter.Address(new PlaceTarget(creation, new LocalPlace(created))) : created
            )
        );
        return created;
    }

    public static Operand? CallAccessor(
        this Emitter emitter,
        IPropertyReferenceOperation property,
        IMethodSymbol? accessor,
        ImmutableArray<Operand> arguments
    )
    {
        IMethodSymbol method = emitter.Dispatch(
            property,
            accessor ?? throw NotModelledException.For(property, "this use of a property"),
            property.Instance
        );
        emitter.RequireSource(property, method);
        emitter.DemandReceiver(property.Instance, arguments);
        return emitter.Call(property, method, arguments);
    }

    public static ImmutableArray<Operand> Arguments(this Emitter emitter, IPropertyReferenceOperation property)
    {
        IMethodSymbol accessor = Copies.DecidingAccessor(property)
            ?? throw NotModelledException.For(property, "this property");
        if (
            Position.HowWritten(property) is Writing.Compound or Writing.InTuple
            && emitter.MayBeReadForEachAccessor(property.Instance)
        )
            throw NotModelledException.For(
                property,
                "this assignment through a type parameter; put the receiver in a local"
            );
        emitter.RequireSource(property, emitter.Dispatch(property, accessor, property.Instance));
        return emitter.Arguments(property.Instance, accessor, property.Arguments);
    }

    /// <summary>Evaluated as written, and returned in the order of the parameters.</summary>
    public static ImmutableArray<Operand> Evaluate(
        this Emitter emitter,
        ImmutableArray<IArgumentOperation> arguments
    ) =>
        [
            .. arguments
                .Select(argument =>
                    (
                        argument.Parameter?.Ordinal,
                        Value: argument.Parameter is { RefKind: not RefKind.None }
                            ? emitter.Address(argument.Value)
                            : emitter.Value(argument.Value)
                    )
                )
                .ToList()
                .OrderBy(argument => argument.Ordinal)
                .Select(argument => argument.Value),
        ];

    static ImmutableArray<Operand> Arguments(
        this Emitter emitter,
        IOperation? instance,
        IMethodSymbol method,
        ImmutableArray<IArgumentOperation> arguments
    )
    {
        if (instance is null)
            return emitter.Evaluate(arguments);
        Operand receiver = emitter.Receiver(instance, method);
        return [receiver, .. emitter.Evaluate(arguments)];
    }

    /// <summary>Code for a type parameter keeps the address of its receiver, and goes through that for each call on a class.</summary>
    static bool MayBeReadForEachAccessor(this Emitter emitter, IOperation? instance) =>
        instance is { Type: ITypeParameterSymbol { IsReferenceType: false } }
        && instance
            is not (
                ILocalReferenceOperation { Local.RefKind: RefKind.None }
                or IParameterReferenceOperation { Parameter.RefKind: RefKind.None }
            )
        && emitter.SymbolOf(instance.Type) is { IsValueType: false };

    public static NotModelledException NoSource(IOperation source, IMethodSymbol method) =>
        new(
            $"RgCheck has neither the source nor a model of '{method.ContainingType.Name}.{(method.AssociatedSymbol ?? method).Name}', so it cannot check this call",
            source.Syntax
        );

    /// <summary>A call that the compiler makes for some other construct.</summary>
    public static Operand? CallMethod(
        this Emitter emitter,
        IOperation instance,
        IMethodSymbol method,
        ImmutableArray<Operand> arguments
    )
    {
        emitter.RequireSource(instance, method = emitter.Dispatch(instance, method, instance));
        return emitter.Call(instance, method, arguments);
    }

    /// <summary>Whether the call can only reach the method that it names.</summary>
    public static bool IsDirect(IMethodSymbol method) =>
        !(method.IsVirtual || method.IsAbstract || method.IsOverride)
        || method.IsSealed
        || method.ContainingType.IsSealed
        || method.ContainingType.IsValueType;

    public static Procedure ProcedureOf(this Emitter emitter, IOperation source, IMethodSymbol method)
    {
        Scope scope = emitter.Scope;
        Substitution arguments = scope.Substitution.Enter(method);
        if (method.MethodKind != MethodKind.LocalFunction)
            return scope.Program.For(method, arguments);
        Scope declaring = scope.Declaring(method);
        IMethodSymbol definition = method.OriginalDefinition;
        if (!declaring.LocalFunctions.TryGetValue(method, out Procedure? procedure))
        {
            declaring.LocalFunctions[method] = procedure = scope.Program.Nested(
                method.Name,
                definition.DeclaringSyntaxReferences[0].GetSyntax(),
                definition,
                declaring,
                arguments,
                () =>
                    definition.IsExtern
                        ? throw NotModelledException.For(source, "a call of native code")
                        : emitter.Graph.GetLocalFunctionControlFlowGraphInScope(definition)
            );
        }
        return procedure;
    }

    public static Local? Call(
        this Emitter emitter,
        IOperation source,
        IMethodSymbol method,
        ImmutableArray<Operand> arguments
    )
    {
        Local? result = method.ReturnsVoid
            ? null
            : emitter.Temporary(source, emitter.Scope.TypeOf(method.ReturnType, method.RefKind));
        emitter.Emit(new Call(emitter.At(source), result, emitter.ProcedureOf(source, method), arguments));
        return result;
    }

    /// <summary>A reference, or the address of a struct.</summary>
    public static Operand Receiver(this Emitter emitter, IOperation instance, IMethodSymbol method)
    {
        if (emitter.SymbolOf(instance.Type) is not { IsValueType: true })
            return emitter.Value(instance);

        PlaceTarget place = emitter.PlaceOf(instance);
        bool isCopied = place.IsReadOnly && Copies.IsMadeFor(method, instance.Type);
        if (isCopied && place.Source is IFlowCaptureOperation && HasBranchInArguments(instance))
            throw NotModelledException.For(
                instance,
                "a call on a copy of a ref conditional, with a branch in its arguments"
            );
        return emitter.Address(isCopied ? Copies.Make(emitter, place) : place);
    }

    static bool HasBranchInArguments(IOperation receiver) =>
        receiver.Parent?.Descendants().Any(part => part != receiver && part is IFlowCaptureReferenceOperation) == true;

    /// <summary>The test for null, which comes after all the arguments, a setter's value among them.</summary>
    /// <param name="arguments">The receiver is the first.</param>
    public static void DemandReceiver(this Emitter emitter, IOperation? instance, ImmutableArray<Operand> arguments)
    {
        if (instance is null or IInstanceReferenceOperation || arguments[0].Type is ByRefType)
            return;
        Operand present = emitter.Not(instance, emitter.IsNull(instance, arguments[0], instance.Type));
        emitter.Emit(new Demand(emitter.At(instance), present, $"'{Excerpt.Of(instance.Syntax)}' may be null"));
    }

    static IMethodSymbol Dispatch(this Emitter emitter, IOperation source, IMethodSymbol method, IOperation? instance)
    {
        if (
            instance is null
                ? !(method.IsStatic && (method.IsAbstract || method.IsVirtual))
                : IsDirect(method) || instance.Syntax is Microsoft.CodeAnalysis.CSharp.Syntax.BaseExpressionSyntax
        )
            return method;
        ITypeSymbol? actual = instance is null ? null : emitter.SymbolOf(Conversions.Unboxed(instance).Type);
        // A struct that the source itself converts to the interface is boxed, and the call changes the box.
        bool boxed = instance is IConversionOperation { IsImplicit: false };
        return
            actual is { IsSealed: true } or { IsValueType: true }
            && !boxed
            && !method.IsGenericMethod
            && method.ContainingType.TypeKind == TypeKind.Interface
            && emitter
                .Scope.Substitution.Apply(method.ContainingType)
                .GetMembers(method.Name)
                .FirstOrDefault(member =>
                    SymbolEqualityComparer.Default.Equals(member.OriginalDefinition, method.OriginalDefinition)
                )
                is { } declared
            && actual.FindImplementationForInterfaceMember(declared) is IMethodSymbol implementation
            && SymbolEqualityComparer.Default.Equals(implementation.ContainingType, actual)
            ? implementation
            : throw NotModelledException.For(
                source,
                "a virtual, interface or delegate call, whose target is not known"
            );
    }

    public static void RequireSource(this Emitter emitter, IOperation source, IMethodSymbol method)
    {
        if (!emitter.Sources.Declares(method) || method.MethodKind == MethodKind.DelegateInvoke)
            throw NoSource(source, method);
        if (
            !method.IsStatic
            && method.ContainingType.TypeKind is not (TypeKind.Class or TypeKind.Struct or TypeKind.Interface)
        )
            throw NotModelledException.For(source, "an instance member of an extension block");
    }
}
