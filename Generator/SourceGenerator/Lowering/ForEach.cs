using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The graph shows <c>foreach</c> over an array with an enumerator. The compiler uses an index, and so does this.</summary>
static class ForEach
{
    public static bool Begin(Emitter emitter, IFlowCaptureOperation capture)
    {
        if (
            capture.Value
                is not IInvocationOperation
                {
                    IsImplicit: true,
                    TargetMethod.Name: "GetEnumerator",
                    Instance: { } collection
                }
            || Conversions.Unboxed(collection) is not { Type: IArrayTypeSymbol { IsSZArray: true } type } array
        )
        {
            return false;
        }
        var index = new Local(emitter.Scope.Owner, "index", DataType.Index, LocalKind.Variable);
        emitter.Captures.Enumerators[capture.Id] = (emitter.Value(array), index, type.ElementType);
        emitter.Emit(new Assign(emitter.At(capture), index, new Copy(Emitter.Number(DataType.Index, -1))));
        return true;
    }

    /// <summary>The value of an operation on such an enumerator, or null for any other operation.</summary>
    public static Operand? Lower(Emitter emitter, IOperation operation)
    {
        var conversion = operation as IConversionOperation;
        IOperation? enumerator = (conversion?.Operand ?? operation) switch
        {
            IInvocationOperation call => call.Instance,
            IPropertyReferenceOperation current => current.Instance,
            var disposed => disposed,
        };
        if (
            enumerator is not IFlowCaptureReferenceOperation capture
            || !emitter.Captures.Enumerators.TryGetValue(capture.Id, out var loop)
        )
            return null;
        if (enumerator == conversion?.Operand)
            return new DefaultValue(emitter.TypeOf(operation));
        if (operation is IInvocationOperation)
        {
            // Compare before adding, so that the index plainly cannot wrap.
            Operand last = emitter.Compute(
                operation,
                DataType.Index,
                new Binary(
                    Operator.Subtract,
                    emitter.Compute(operation, DataType.Index, new Length(loop.Array)),
                    Emitter.Number(DataType.Index, 1)
                )
            );
            Local more = emitter.Test(operation, Operator.Less, loop.Index, last);
            emitter.Emit(
                new Assign(
                    emitter.At(operation),
                    loop.Index,
                    new Binary(Operator.Add, loop.Index, Emitter.Number(DataType.Index, 1))
                )
            );
            return more;
        }
        Operand element = emitter.Read(
            new PlaceTarget(capture, new ElementPlace(loop.Array, loop.Index, emitter.Scope.StoredTypeOf(loop.Element)))
        );
        return conversion is null
            ? element
            : emitter.Convert(
                conversion,
                element,
                loop.Element,
                conversion.Type,
                Conversions.InCheckedContext(emitter, capture)
            );
    }
}
