namespace RgCheck.Explorer.Translation;

/// <summary>The code under <c>MethodInfo.Invoke</c>. It takes a receiver and an array of boxed arguments, and boxes the result.</summary>
static class Invokers
{
    public static Code For(Method method, ModelCatalog models)
    {
        TypeSystem types = method.Owner.Types;
        var builder = new CodeBuilder(new(method.DisplayName));
        Operand receiver = builder.Reserve(types.Object);
        Operand boxes = builder.Reserve(types.Object.Vector);
        Operand Unboxed(ClrType type, int position) =>
            builder.Call(models.Helper("ArgumentAt").With([type]), boxes, builder.Constant(position));

        Operand[] arguments = [.. method.Parameters.Skip(method.IsStatic ? 0 : 1).Select(Unboxed)];
        if (!method.IsStatic && method.Owner.IsValueType)
            receiver = builder.Call(models.Helper("InsideBox"), receiver);

        Operand result = method.IsStatic
            ? builder.Call(method, arguments)
            : builder.Emit(
                new(OpKind.CallVirtual, Operand.SlotsOf([receiver, .. arguments])) { Method = method },
                builder.ResultOf(method)
            );
        builder.Return(
            method.Result.IsVoid ? builder.Zero(types.Object) : builder.Call(BoxerOf(method.Result, models), result)
        );
        return builder.Finish(null);
    }

    static Method BoxerOf(ClrType result, ModelCatalog models) =>
        result.Form is TypeForm.ByRef or TypeForm.Pointer
            ? throw new UnsupportedException(
                $"'{FailurePart.Code}' gets a pointer or a ref by reflection, which RgCheck does not run; {UnsupportedException.UseStandIn}"
            )
            : models.Helper("Boxed").With([result]);
}
