using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Emits the model of one library member, and gives its result if it has one.</summary>
delegate Operand? Model(LibraryCall call);

/// <summary>A call of a modelled method, or a read of a modelled property.</summary>
sealed class LibraryCall(Emitter emitter, IOperation source, ImmutableArray<IArgumentOperation> arguments)
{
    ImmutableArray<Operand>? evaluated;

    public Emitter Emitter => emitter;

    public IOperation Source => source;

    public Origin Origin => emitter.At(source);

    public IOperation? Instance =>
        (source as IInvocationOperation)?.Instance ?? (source as IPropertyReferenceOperation)?.Instance;

    /// <summary>The arguments, by parameter. The first use evaluates them all.</summary>
    public ImmutableArray<Operand> Values => evaluated ??= emitter.Evaluate(arguments);

    /// <summary>The variable that the first argument refers to.</summary>
    public Place Location =>
        Values[0].Type
            is ByRefType
            {
                Target: BoolType
                    or IntegerType
                    or PointerType
                    or ObjectType
                    or ArrayType
                    or OpaqueType { IsWide: false }
            } byRef
            ? new IndirectPlace(Values[0], byRef.Target)
            : throw NotModelledException.For(source, "an atomic access to a value of this type");

    /// <summary>The call's place in the source, named by its first argument.</summary>
    public Origin About => emitter.At(source.Syntax, Argument(0).Syntax);

    public IOperation Argument(int ordinal) =>
        arguments.First(argument => argument.Parameter?.Ordinal == ordinal).Value;

    public Operand Receiver() => emitter.Value(Instance ?? throw NotModelledException.For(source, "this call"));

    /// <summary>An argument that must be a constant string.</summary>
    public string Name(int ordinal) =>
        Argument(ordinal).ConstantValue.Value as string
        ?? throw new NotModelledException(
            "this name must be a constant string",
            Argument(ordinal).Syntax,
            Logic.Rule.InvalidAnnotation
        );

    public Local Result(Expression value) => emitter.Compute(source, emitter.TypeOf(source), value);

    public Local Test(Operator op, Operand left, Operand right) =>
        left.Type is IntegerType
            ? emitter.Test(source, op, left, right)
            : throw NotModelledException.For(source, "this call on values that are not integers");

    public Operand? Emit(Instruction instruction, Operand? result = null)
    {
        emitter.Emit(instruction);
        return result;
    }

    /// <summary>The arguments are evaluated, and nothing that the model sees changes.</summary>
    public Operand? Harmless()
    {
        _ = Values;
        return source is IObjectCreationOperation || source.Type is null or { SpecialType: SpecialType.System_Void }
            ? null
            : Result(new Arbitrary());
    }

    public Operand? KeepsArguments()
    {
        foreach (Operand value in Values)
            emitter.Emit(new Leak(Origin, value));
        return null;
    }

    /// <summary>Any result from the bound up.</summary>
    public Local AtLeast(int bound)
    {
        Operand any = Result(new Arbitrary()),
            least = Emitter.Number(any.Type, bound);
        return Result(new Choice(Test(Operator.Less, any, least), least, any));
    }

    public Operand? ThrowIf(Operand condition)
    {
        emitter.When(source, condition, () => emitter.Emit(new Raise(Origin)));
        return null;
    }
}
