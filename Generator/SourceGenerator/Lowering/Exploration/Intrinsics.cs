using Microsoft.CodeAnalysis;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The few things that the models cannot say in C#.</summary>
static class Intrinsics
{
    public static Expression? Lower(
        Emitter emitter,
        IOperation source,
        IMethodSymbol method,
        ImmutableArray<Operand> arguments
    )
    {
        if (method.ContainingType.Name != nameof(Intrinsics) || !ModelLibrary.Contains(method))
            return null;
        DataType Argument(int position) => emitter.Scope.TypeOf(method.TypeArguments[position]);
        return method.Name switch
        {
            "Any" => new Arbitrary(),
            "As" or "Hold" => new Copy(arguments[0]),
            "At" => new Runtime(RuntimeOperation.Element, arguments, Detail: Argument(0)),
            "Reinterpret" when StartsAlike(Argument(0), Argument(1)) => new Copy(arguments[0]),
            "Reinterpret" => throw new NotModelledException(
                $"RgCheck cannot check a cast that reads a '{method.TypeArguments[0].Name}' as a '{method.TypeArguments[1].Name}'"
            ),
            "Same" when method.TypeArguments[0] is { SpecialType: SpecialType.System_String } => new Runtime(
                RuntimeOperation.SameText,
                arguments
            ),
            "Same" when method.TypeArguments[0].IsReferenceType => new Runtime(RuntimeOperation.SameObject, arguments),
            "Same"
                when !DeclaresEquality(emitter, method.TypeArguments[0])
                    && Argument(0).Parts().All(part => part is StructType or IntegerType or BoolType) => new Binary(
                Operator.Equal,
                arguments[0],
                arguments[1]
            ),
            "HasReferences" => new Copy(Emitter.Truth(!method.TypeArguments[0].IsUnmanagedType)),
            "IsX86" => new Runtime(RuntimeOperation.IsX86, []),
            "ThreadId" => new ManagedThreadId(),
            "FenceAll" => new Runtime(RuntimeOperation.ProcessWideFence, []),
            _ => throw new NotModelledException(
                $"RgCheck cannot check the default equality of '{method.TypeArguments.FirstOrDefault()?.Name}'",
                source.Syntax
            ),
        };
    }

    static bool DeclaresEquality(Emitter emitter, ITypeSymbol type) =>
        emitter.Sources.Declares(type)
        && type.GetMembers("Equals").Any(member => !(member.IsImplicitlyDeclared && type.IsValueType));

    // The explorer keeps a cell for each field, not bytes, so the fields must line up.
    static bool StartsAlike(DataType from, DataType to)
    {
        static IEnumerable<object> Cells(DataType type) =>
            type switch
            {
                StructType structure => structure.Fields.SelectMany(field => Cells(field.Type)),
                IntegerType integer => [integer.Bits],
                BoolType => [8],
                PointerType => [64],
                ObjectType or ArrayType => ["reference"],
                _ => [type],
            };
        return Cells(to).SequenceEqual(Cells(from).Take(Cells(to).Count()));
    }
}
