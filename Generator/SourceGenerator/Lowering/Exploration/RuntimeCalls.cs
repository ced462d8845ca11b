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
        IMethodSymbol member = arguments.Apply(method.ContainingType).GetMembers(method.Name).OfType<IMethodSymbol>()
            .FirstOrDefault(each => SymbolEqualityComparer.Default.Equals(each.OriginalDefinition, method.OriginalDefinition)) ?? method.ConstructedFrom;
        return method.Arity == 0 ? member : member.Construct([.. method.TypeArguments.Select(arguments.Apply)]);
    }

    /// <summary>A struct's own implementation needs no box, so it is found here.</summary>
    public static IMethodSymbol Constrain(Emitter emitter, IOperation source, IMethodSymbol method, IOperation? instance) =>
        emitter.SymbolOf(instance is { Type: var type } and not IConversionOperation ? type : (source as IInvocationOperation)?.ConstrainedToType ?? (source as IPropertyReferenceOperation)?.ConstrainedToType) is { } actual
        && (actual.IsValueType || method.IsStatic) && !Calls.IsDirect(method)
            ? RuntimeTypes.Target(actual, emitter.Close(method)) ?? method
            : method;

    public static Local? Emit(Emitter emitter, IOperation source, IMethodSymbol method, ImmutableArray<Operand> arguments)
    {
        method = emitter.Close(method);
        Local? result = method.ReturnsVoid ? null : emitter.Temporary(source, emitter.Scope.TypeOf(method.ReturnType, method.RefKind));
        Origin origin = emitter.At(source);
        bool onBase = ((source as IInvocationOperation)?.Instance ?? (source as IPropertyReferenceOperation)?.Instance)?.Syntax is BaseExpressionSyntax;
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

    public static Procedure CodeOf(this Emitter emitter, IOperation source, IMethodSymbol method) => (emitter.Scope.Program.Models?.For(method) ?? method) is var code && emitter.Sources.Declares(code)
        ? emitter.ProcedureOf(source, code)
        : throw Calls.NoSource(source, method);

    public static Operand Delegate(Emitter emitter, IDelegateCreationOperation creation)
    {
        Scope scope = emitter.Scope;
        (object code, ImmutableArray<Operand> receiver) = creation.Target switch
        {
            IFlowAnonymousFunctionOperation lambda => ((object)scope.Program.Nested("the lambda", lambda.Syntax, lambda.Symbol, scope, scope.Substitution,
                () => emitter.Graph.GetAnonymousFunctionControlFlowGraphInScope(lambda)), ImmutableArray<Operand>.Empty),
            IMethodReferenceOperation { Method.IsExtensionMethod: false } group when emitter.Close(group.Method) is var method => (
                group.IsVirtual && !Calls.IsDirect(method) ? method : (object)emitter.CodeOf(group, method),
                group.Instance is { } instance && method.MethodKind != MethodKind.LocalFunction ? ImmutableArray.Create(emitter.Value(instance)) : []),
            _ => throw NotModelledException.For(creation, "this delegate"),
        };
        return emitter.Compute(creation, emitter.TypeOf(creation), new Runtime(RuntimeOperation.Closure, receiver, emitter.RuntimeTypeOf(creation.Type), code));
    }
}
