using System.Reflection.Metadata;

namespace RgCheck.Explorer.Translation;

/// <summary>The code of methods whose behaviour an attribute gives.</summary>
static class Wrappers
{
    /// <summary>The values of <c>UnsafeAccessorKind</c>.</summary>
    enum Accessor
    {
        Constructor,
        Method,
        StaticMethod,
        Field,
        StaticField,
    }

    /// <summary><c>MethodImplOptions.Synchronized</c>: runs the body under the monitor of its receiver or its type.</summary>
    public static Code Synchronized(Method method, Code body)
    {
        var builder = new CodeBuilder(new(method.DisplayName));
        Operand[] parameters = [.. method.Parameters.Select(builder.Reserve)];
        ClrType monitor = method.Owner.Types.Core("System.Threading.Monitor");
        Method exit = monitor.MethodsNamed("Exit").First();
        Operand gate = method.IsStatic
            ? builder.Emit(new(OpKind.TypeObject, []) { Type = method.Owner }, builder.Temporary(Scalar.Reference))
            : parameters[0];
        var fault = new Region
        {
            Number = 0,
            Kind = ExceptionRegionKind.Fault,
            Handler = new(1),
            ExceptionSlot = builder.Reserve(1),
            ResumeSlot = builder.Reserve(1),
        };
        builder.Regions.Add(fault);

        builder.Call(monitor.MethodsNamed("Enter").First(enter => enter.Parameters.Length == 1), gate);
        builder.Protection = [fault];
        Operand result = builder.Emit(
            new(OpKind.Call, Operand.SlotsOf(parameters)) { Callee = body },
            builder.ResultOf(method)
        );
        builder.Protection = [];
        builder.Call(exit, gate);
        builder.Return(result);

        builder.Mark(fault.Handler);
        builder.Call(exit, gate);
        builder.Emit(new(OpKind.EndFinally, [fault.ExceptionSlot, fault.ResumeSlot]) { Region = fault });
        return builder.Finish(method);
    }

    /// <summary><c>[UnsafeAccessor]</c>: reaches a private member of the type of its first parameter, or of its result.</summary>
    public static Code UnsafeAccessor(Method method, BlobReader attribute)
    {
        var kind = (Accessor)attribute.ReadInt32();
        string name = NameArgument(attribute) ?? method.Name;
        var builder = new CodeBuilder(new(method.DisplayName));
        Operand[] parameters = [.. method.Parameters.Select(builder.Reserve)];
        ClrType named = kind == Accessor.Constructor ? method.Result : method.Parameters[0];
        ClrType owner = named.Form == TypeForm.ByRef ? named.Element! : named;
        builder.Return(
            kind switch
            {
                Accessor.Field => builder.Emit(
                    new(OpKind.FieldAddress, [parameters[0].Slot]) { Offset = owner.FieldNamed(name).Offset },
                    builder.ResultOf(method)
                ),
                Accessor.StaticField => StaticAddress(builder, owner.FieldNamed(name)),
                Accessor.Method => builder.Emit(
                    new(OpKind.CallVirtual, Operand.SlotsOf(parameters))
                    {
                        Method = Find(owner, name, method.Parameters, method),
                    },
                    builder.ResultOf(method)
                ),
                Accessor.StaticMethod => builder.Call(
                    Find(owner, name, method.Parameters.RemoveAt(0), method),
                    parameters[1..]
                ),
                _ => Construct(builder, Find(owner, ".ctor", method.Parameters.Insert(0, owner), method), parameters),
            }
        );
        return builder.Finish(method);
    }

    static string? NameArgument(BlobReader attribute)
    {
        if (attribute.ReadUInt16() == 0)
            return null;

        const int kindAndTypeSize = 2;
        attribute.Offset += kindAndTypeSize;
        _ = attribute.ReadSerializedString();
        return attribute.ReadSerializedString();
    }

    static Method Find(ClrType owner, string name, ImmutableArray<ClrType> parameters, Method accessor) =>
        owner
            .MethodsNamed(name)
            .Where(each => each.Arity == accessor.Arguments.Length)
            .Select(each => each.With(accessor.Arguments))
            .FirstOrDefault(each => each.Parameters.SequenceEqual(parameters))
        ?? throw new UnsupportedException(
            $"RgCheck cannot find what '{accessor}' accesses; {UnsupportedException.UseStandIn}"
        );

    static Operand StaticAddress(CodeBuilder builder, Field field)
    {
        builder.Emit(new(OpKind.InitializeType, []) { Type = field.Owner });
        return builder.Emit(new(OpKind.StaticAddress, []) { Field = field }, builder.Temporary(Scalar.Int64));
    }

    static Operand Construct(CodeBuilder builder, Method constructor, Operand[] arguments)
    {
        Operand instance = builder.Emit(
            new(OpKind.NewObject, []) { Type = constructor.Owner },
            builder.Temporary(Scalar.Reference)
        );
        builder.Call(constructor, [instance, .. arguments]);
        return instance;
    }
}
