namespace RgCheck.Explorer.Translation;

/// <summary>
/// The methods of a delegate type, which have no IL. A delegate keeps its target and a handle of its method in the
/// runtime's own fields. One that combines others keeps those in an array instead.
/// </summary>
static class Delegates
{
    public static void EmitConstructor(CodeBuilder builder, ClrType type, Operand instance, Operand[] targetAndMethod)
    {
        builder.Emit(new(OpKind.Native, Operand.SlotsOf(targetAndMethod)) { Text = "CheckDelegateTarget" });
        foreach ((Field field, Operand value) in new[] { TargetField(type), MethodField(type) }.Zip(targetAndMethod))
            builder.Store(instance, field.Offset, field.Type, value);
    }

    public static Code Invoke(Method invoke)
    {
        var builder = new CodeBuilder(new(invoke.DisplayName));
        Operand[] parameters = [.. invoke.Parameters.Select(builder.Reserve)];
        Operand result = builder.ResultOf(invoke);
        var single = new Label(1);
        var combined = new Label(1);
        Operand list = builder.Load(parameters[0], invoke.Owner.FieldNamed("_invocationList"));
        builder.Branch(list, combined, single);

        builder.Mark(single);
        EmitCall(builder, invoke.Owner, parameters[0], parameters, result);
        builder.Return(result);

        builder.Mark(combined);
        EmitCallOfEach(builder, invoke.Owner, list, parameters, result);
        builder.Return(result);
        return builder.Finish(invoke);
    }

    static Field TargetField(ClrType type) => type.FieldNamed("_target");

    static Field MethodField(ClrType type) => type.FieldNamed("_methodPtr");

    static void EmitCall(CodeBuilder builder, ClrType type, Operand instance, Operand[] parameters, Operand result)
    {
        Operand target = builder.Load(instance, TargetField(type));
        Operand method = builder.Load(instance, MethodField(type));
        builder.Emit(new(OpKind.CallBound, Operand.SlotsOf([target, .. parameters[1..], method])), result);
    }

    static void EmitCallOfEach(CodeBuilder builder, ClrType type, Operand list, Operand[] parameters, Operand result)
    {
        var next = new Label(0);
        var done = new Label(1);
        Operand index = builder.Constant(0);
        builder.Mark(next);
        Operand address = builder.Emit(
            new(OpKind.ElementAddress, [list.Slot, index.Slot]) { Type = type, AllowsCovariance = true },
            builder.Temporary(Scalar.Int64)
        );
        EmitCall(builder, type, builder.Load(address, 0, type, builder.Temporary(type)), parameters, result);
        builder.Copy(builder.Compute(Operator.Add, index, builder.Constant(1)), index);
        Operand length = builder.Emit(new(OpKind.Length, [list.Slot]), builder.Temporary(Scalar.Int64));
        builder.Branch(builder.Compute(Operator.Less, index, length), next, done);
        builder.Mark(done);
    }
}
