using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>
/// Calls into a verified class that need none of its code: making a lock, and any call into another assembly. Its own
/// proof shows that it runs no code of the caller's. So it may only throw, give any result, and order as its fences say.
/// </summary>
static class VerifiedCalls
{
    public static Model? For(Emitter emitter, IMethodSymbol method)
    {
        INamedTypeSymbol type = method.ContainingType;
        bool makesLock =
            method.MethodKind == MethodKind.Constructor
            && LockTypes.Contract(type) is not null
            && !SymbolEqualityComparer.Default.Equals(type.OriginalDefinition, emitter.Scope.Member?.ContainingType);
        return
            (makesLock || !emitter.Sources.Declares(method))
            && type.IsReferenceType
            && Annotations.Has(type, Annotations.Verified)
            && Calls.IsDirect(method)
            && method.RefKind == RefKind.None
            && method.Parameters.All(parameter => parameter.RefKind == RefKind.None)
            ? call => Call(call, method)
            : null;
    }

    static Operand? Call(LibraryCall call, IMethodSymbol method)
    {
        Emitter emitter = call.Emitter;
        if (Annotations.Has(method, Annotations.Requires) || Annotations.Has(method, Annotations.Teardown))
            throw new NotModelledException(
                $"the precondition of '{Procedures.NameOf(method)}' cannot be checked here, because it belongs to another type",
                call.Source.Syntax
            );
        Operand? instance = call.Instance is null ? null : call.Receiver();
        call.KeepsArguments();
        if (instance is not null)
            call.Emit(new Leak(call.Origin, instance));
        call.Emit(new OutsideCall(call.Origin, Promises.ForCallers(method)));
        if (method.MethodKind != MethodKind.Constructor)
        {
            int fences =
                Annotations.ModelOf(method.ContainingType) != MemoryRules.DotNet
                    ? 0
                    : Annotations
                        .On(method, Annotations.Fence)
                        .Aggregate(0, (all, fence) => all | (fence.ConstructorArguments[0].Value as int? ?? 0));
            var state = new Field(Types.FullName(method.ContainingType), "state", DataType.Bool, null)
            {
                IsStatic = instance is null,
            };
            Place place = instance is null ? new StaticPlace(state) : new ObjectPlace(instance, state);
            emitter.Emit(
                new Store(
                    call.Origin,
                    place,
                    Emitter.Truth(true),
                    (fences & 2) == 0 ? Strength.Plain : Strength.Volatile
                )
            );
            emitter.Emit(
                new Load(
                    call.Origin,
                    emitter.Temporary(call.Source, DataType.Bool),
                    place,
                    (fences & 1) == 0 ? Strength.Plain : Strength.Volatile
                )
            );
        }
        call.ThrowIf(emitter.Compute(call.Source, DataType.Bool, new Arbitrary()));
        return call.Harmless();
    }
}
