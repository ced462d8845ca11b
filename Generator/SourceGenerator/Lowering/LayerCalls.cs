using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;
using RgCheck.SourceGenerator.Binding;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers the making of a lower layer, and calls of its atomic methods and its teardown, to their contracts.</summary>
static class LayerCalls
{
    public static bool IsOne(Emitter emitter, IInvocationOperation call) =>
        call.Instance is { } instance
        && !Targets.IsThis(emitter, instance)
        && (
            Annotations.Has(call.TargetMethod, Annotations.Atomic)
            || Annotations.Has(call.TargetMethod, Annotations.Teardown)
        )
        && emitter.Scope.StoredTypeOf(call.TargetMethod.ContainingType) is StructType { IsLayer: true };

    public static Local? Lower(
        Emitter emitter,
        IOperation source,
        IMethodSymbol method,
        IOperation? instance,
        ImmutableArray<IArgumentOperation> arguments
    )
    {
        INamedTypeSymbol type = method.ContainingType;
        var layer = (StructType)emitter.Scope.StoredTypeOf(type);
        if (instance is null && !IsStoredOnce(source))
            throw new NotModelledException(
                $"a new '{type.Name}' is a lower layer, so it must go straight into a field or an array element",
                source.Syntax
            );
        if (
            !Calls.IsDirect(method)
            || method.RefKind != RefKind.None
            || method.Parameters.Any(parameter => parameter.RefKind is not (RefKind.None or RefKind.Out))
        )
            throw NotModelledException.For(source, "a call into a lower layer that is virtual, or passes a ref");
        Operand? receiver = instance is null ? null : emitter.Value(instance);
        ImmutableArray<Operand> values = emitter.Evaluate(arguments);
        Local? result =
            instance is null ? emitter.Temporary(source, layer)
            : method.ReturnsVoid ? null
            : emitter.Temporary(source, emitter.TypeOf(source));
        int? threads = Annotations
            .On(type, Annotations.Verified)
            .First()
            .NamedArguments.Select(argument => argument.Value.Value as int?)
            .FirstOrDefault();
        emitter.Emit(
            new LayerCall(
                emitter.At(source),
                result,
                receiver,
                values,
                Contract(emitter, source, method, instance is null ? null : result?.Type),
                layer,
                Annotations.ModelOf(type) ?? Logic.Memory.MemoryRules.Sequential,
                threads,
                Promises.ForCallers(method)
            )
        );
        if (instance is null || !Annotations.Has(method, Annotations.Atomic))
            new LibraryCall(emitter, source, []).ThrowIf(emitter.Compute(source, DataType.Bool, new Arbitrary()));
        return result;
    }

    static bool IsStoredOnce(IOperation creation) =>
        creation.Parent switch
        {
            IConversionOperation { OperatorMethod: null } conversion => IsStoredOnce(conversion),
            ISimpleAssignmentOperation { Parent: null or IExpressionStatementOperation } => true,
            var parent => parent is IArrayInitializerOperation or ICollectionExpressionOperation,
        };

    static Method Contract(Emitter emitter, IOperation source, IMethodSymbol method, DataType? result)
    {
        (Procedures program, Substitution arguments) = (
            emitter.Scope.Program,
            emitter.Scope.Substitution.Enter(method)
        );
        (ClauseText Text, string Name)[] written = [.. emitter.Sources.ClausesOn(method)];
        ImmutableArray<Clause> Clauses(string kind) =>
            [
                .. from each in written
                where each.Text.Kind == kind
                let clause = (IMethodSymbol)method.ContainingType.OriginalDefinition.GetMembers(each.Name)[0]
                select new Clause(
                    program.For(clause, arguments),
                    emitter.Sources.SpanOf(each.Text.Argument),
                    Excerpt.Of(each.Text.Value),
                    clause.IsStatic
                ),
            ];
        if (
            written.Length
            != Annotations
                .On(method)
                .Count(attribute => AnnotatedType.ClauseKinds.Contains(attribute.AttributeClass?.Name))
        )
            throw new NotModelledException(
                $"the contract of '{Procedures.NameOf(method)}' is not at hand",
                source.Syntax
            );
        return new(program.For(method, arguments), IsStatic: false, IsEntry: true)
        {
            Result = result,
            IsTeardown = Annotations.Has(method, Annotations.Teardown),
            Requires = Clauses(Annotations.Requires),
            Atomics = Clauses(method.MethodKind == MethodKind.Constructor ? Annotations.Ensures : Annotations.Atomic),
        };
    }
}
