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
        bool constructs = kind == Accessor.Constructor;
        ClrType named = HiddenType(method, constructs ? 0 : 1) ?? (constructs ? method.Result : method.Parameters[0]);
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

    /// <summary>The type that <c>[UnsafeAccessorType]</c> names for the result, which is position 0, or for a parameter.</summary>
    static ClrType? HiddenType(Method accessor, int position)
    {
        MetadataReader reader = accessor.Assembly.Reader;
        string? name = accessor
            .Definition.GetParameters()
            .Select(reader.GetParameter)
            .Where(parameter => parameter.SequenceNumber == position)
            .Select(parameter =>
                Attributes
                    .ArgumentsOf(reader, parameter.GetCustomAttributes(), "UnsafeAccessorTypeAttribute")
                    ?.ReadSerializedString()
            )
            .FirstOrDefault();
        if (name?.Split(',', StringSplitOptions.TrimEntries) is not [var typeName, .. var rest])
            return null;

        TypeSystem types = accessor.Owner.Types;
        TypeTemplate? found =
            rest is [var assembly, ..] && !typeName.Contains('[', StringComparison.Ordinal)
                ? types.Assemblies.Find(assembly).FindType(typeName)
                : accessor.Assembly.FindType(typeName) ?? types.Assemblies.Find(TypeSystem.CoreName).FindType(typeName);
        return found is { Arity: 0 } ? found.Plain : throw CannotFind(accessor);
    }

    static UnsupportedException CannotFind(Method accessor) =>
        new($"RgCheck cannot find what '{accessor}' accesses; {UnsupportedException.UseStandIn}");

    /// <summary>An accessor has <c>object</c> for a type that it cannot name.</summary>
    static bool Fits(ClrType written, ClrType real) =>
        written == real || (written == real.Types.Object && real.IsReference);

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
            .Where(each =>
                each.Parameters.Length == parameters.Length && parameters.Zip(each.Parameters, Fits).All(fits => fits)
            )
            .MaxBy(each => each.Parameters.SequenceEqual(parameters))
        ?? throw CannotFind(accessor);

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
