using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Calls in an exploration, where the callee may be chosen at run time, or be a model.</summary>
static class RuntimeCalls
{
    /// <summary>The method with the caller's type arguments put in.</summary>
    public static IMethodSymbol Close(this Emitter emitter, IMethodSymbol method)
    {
        Substitution arguments = emitter.Scope.Substitution;
        if (arguments.IsEmpty || method.MethodKind == MethodKind.LocalFunction)
            return method;
        IMethodSymbol member = arguments
            .Apply(method.ContainingType)
            .GetMembers(method.Name)
            .OfType<IMethodSymbol>()
            .FirstOrDefault(each =>
                SymbolEqualityComparer.Default.Equals(each.OriginalDefinition, method.OriginalDefinition)
            )
            ?? method.ConstructedFrom;
        return method.Arity == 0 ? member : member.Construct([.. method.TypeArguments.Select(arguments.Apply)]);
    }

    /// <summary>A struct's own implementation needs no box, so it is found here.</summary>
    public static IMethodSymbol Constrain(
        Emitter emitter,
        IOperation source,
        IMethodSymbol method,
        IOperation? instance
    ) =>
        emitter.SymbolOf(
            instance is { Type: var type } and not IConversionOperation
                ? type
                : (source as IInvocationOperation)?.ConstrainedToType
                    ?? (source as IPropertyReferenceOperation)?.ConstrainedToType
        )
            is { } actual
        && (actual.IsValueType || method.IsStatic)
        && !Calls.IsDirect(method)
            ? RuntimeTypes.Target(actual, emitter.Close(method)) ?? method
            : method;

    public static Local? Emit(
        Emitter emitter,
        IOperation source,
        IMethodSymbol method,
        ImmutableArray<Operand> arguments
    )
    {
        method = emitter.Close(method);
        Local? result = method.ReturnsVoid
            ? null
            : emitter.Temporary(source, emitter.Scope.TypeOf(method.ReturnType, method.RefKind));
        Origin origin = emitter.At(source);
        bool onBase =
            ((source as IInvocationOperation)?.Instance ?? (source as IPropertyReferenceOperation)?.Instance)?.Syntax
            is BaseExpressionSyntax;
        if (Records.Lower(emitter, source, method, arguments) is { } synthesized)
            return emitter.Compute(source, synthesized.Type, new Copy(synthesized));
        if (method.MethodKind == MethodKind.DelegateInvoke)
            emitter.Emit(new Dispatch(origin, result, null, arguments));
        else if (!Calls.IsDirect(method) && !onBase && arguments is [{ Type: not ByRefType }, ..] && !method.IsStatic)
            emitter.Emit(new Dispatch(origin, result, method, arguments));
        else if (Intrinsics.Lower(emitter, source, method, arguments) is { } value)
            emitter.Emit(new Assign(origin, result ?? emitter.Temporary(source, DataType.Bool), value));
        else
            emitter.Emit(new Call(origin, result, emitter.CodeOf(source, method), arguments));
        return result;
    }

    public static Procedure CodeOf(this Emitter emitter, IOperation source, IMethodSymbol method) =>
        (emitter.Scope.Program.Models?.For(method) ?? emitter.OnTypedArrays(source, method) ?? method) is var code
        && emitter.Sources.Declares(code)
            ? emitter.ProcedureOf(source, code)
            : throw Calls.NoSource(source, method);

    // The members of Array that take any array are modelled for arrays of one known type.
    static IMethodSymbol? OnTypedArrays(this Emitter emitter, IOperation source, IMethodSymbol method) =>
        method.ContainingType.SpecialType == SpecialType.System_Array
        && source is IInvocationOperation call
        && call
            .Arguments.Where(argument => argument.Parameter?.Type.SpecialType == SpecialType.System_Array)
            .Select(argument => emitter.SymbolOf(Conversions.Unboxed(argument.Value).Type))
            .Distinct<ITypeSymbol?>(SymbolEqualityComparer.Default)
            .ToList()
            is [IArrayTypeSymbol { IsSZArray: true } array]
        && method.Parameters.All(parameter =>
            parameter.Type.SpecialType is SpecialType.System_Array or SpecialType.System_Int32
        )
            ? emitter
                .Scope.Program.Models?.For(method.ContainingType)
                ?.GetMembers(method.Name)
                .OfType<IMethodSymbol>()
                .FirstOrDefault(model => model.Parameters.Length == method.Parameters.Length)
                ?.Construct(array.ElementType)
            : null;

    public static Operand Delegate(Emitter emitter, IDelegateCreationOperation creation)
    {
        Scope scope = emitter.Scope;
        (object code, ImmutableArray<Operand> receiver) = creation.Target switch
        {
            IFlowAnonymousFunctionOperation lambda => (
                (object)
                    scope.Program.Nested("the lambda", lambda.Syntax, lambda.Symbol, scope, scope.Substitution, () =>
                        emitter.Graph.GetAnonymousFunctionControlFlowGraphInScope(lambda)
                    ),
                ImmutableArray<Operand>.Empty
            ),
            IMethodReferenceOperation { Method.IsExtensionMethod: false } group
                when emitter.Close(group.Method) is var method => (
                group.IsVirtual && !Calls.IsDirect(method) && group.Instance?.Syntax is not BaseExpressionSyntax
                    ? method
                    : (object)emitter.CodeOf(group, method),
                group.Instance is { } instance && method.MethodKind != MethodKind.LocalFunction
                    ? ImmutableArray.Create(emitter.Boxed(instance, emitter.Value(instance), instance.Type))
                    : []
            ),
            _ => throw NotModelledException.For(creation, "this delegate"),
        };
        return emitter.Compute(
            creation,
            emitter.TypeOf(creation),
            new Runtime(RuntimeOperation.Closure, receiver, emitter.RuntimeTypeOf(creation.Type), code)
        );
    }
}
