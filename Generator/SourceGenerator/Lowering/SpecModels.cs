using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The members of <c>Spec</c>. <see cref="Regions"/> marks their arguments as ghost code, and takes out the clauses of loops.</summary>
static class SpecModels
{
    public static Dictionary<string, Model> All { get; } =
        new()
        {
            ["RgCheck.Spec.Me"] = call => call.Result(new CurrentThread()),
            ["RgCheck.Spec.Old"] = call => call.Result(new Copy(call.Values[0])),
            ["RgCheck.Spec.Result"] = call => call.Result(new MethodResult()),
            ["RgCheck.Spec.Implies"] = call =>
                call.Result(new Binary(Operator.Or, call.Emitter.Not(call.Source, call.Values[0]), call.Values[1])),
            ["RgCheck.Spec.ForAll"] = call => call.Result(new Quantified(true, Body(call))),
            ["RgCheck.Spec.Exists"] = call => call.Result(new Quantified(false, Body(call))),
            ["RgCheck.Spec.Allocated"] = call =>
                call.Result(new IsAllocated(call.Values[0], call.Values.ElementAtOrDefault(1))),
            ["RgCheck.Spec.Holds"] = call => IsHeld(call, byMe: true),
            ["RgCheck.Spec.IsLocked"] = call => IsHeld(call, byMe: false),
            ["RgCheck.Spec.IsAt"] = call => call.Result(new IsAt(call.Emitter.Value(call.Argument(0)), call.Name(1))),
            ["RgCheck.Spec.Local"] = call =>
                call.Result(new LocalOf(call.Emitter.Value(call.Argument(0)), call.Name(1))),
            ["RgCheck.Spec.At"] = call => call.Emit(new Mark(call.Origin, call.Name(0))),
            ["RgCheck.Spec.Ghost"] = call => call.Harmless(),
            ["RgCheck.Spec.Assert"] = call => call.Emit(new Assert(call.About, call.Values[0])),
            ["RgCheck.Spec.Assume"] = call => call.Emit(new Assume(call.About, call.Values[0])),
            ["RgCheck.Spec.SleepsOn"] = call => call.Result(new SleepsOn(call.Values[0])),
            ["RgCheck.Spec.Bound"] = call =>
                call.Emit(
                    new Bound(
                        call.Emitter.At(call.Source.Syntax, call.Argument(1).Syntax),
                        LockTypes.KindOf(call.Emitter.SymbolOf(call.Argument(0).Type)),
                        call.Values[0],
                        call.Values[1]
                    )
                ),
            ["System.Object.Equals"] = SameValue,
        };

    public static Procedure Body(LibraryCall call)
    {
        Emitter emitter = call.Emitter;
        return call.Argument(0) is IDelegateCreationOperation { Target: IFlowAnonymousFunctionOperation lambda }
            ? emitter.Scope.Program.Nested(
                "the quantifier",
                lambda.Syntax,
                lambda.Symbol,
                emitter.Scope,
                emitter.Scope.Substitution,
                () => emitter.Graph.GetAnonymousFunctionControlFlowGraph(lambda)
            )
            : throw new NotModelledException("a quantifier takes a lambda", call.Source.Syntax, Rule.InvalidAnnotation);
    }

    static Local IsHeld(LibraryCall call, bool byMe)
    {
        // In real code the query would stand for the runtime's own, but this member never runs.
        call.Result(new CurrentThread());
        if (call.Values is [var cpus, var cpu])
            return call.Result(new IsHeld(cpu, LockKind.Cpu, byMe, cpus));
        if (LockTypes.IsProcessors(call.Argument(0).Type))
            throw new NotModelledException(
                "this must say which CPU it means, so only an array can be guarded by Processors",
                call.Source.Syntax,
                Rule.InvalidAnnotation
            );
        return call.Result(
            new IsHeld(call.Values[0], LockTypes.KindOf(call.Emitter.SymbolOf(call.Argument(0).Type)), byMe)
        );
    }

    // C# has no == for a type parameter, so in a specification Equals(a, b) says that two values are copies of each other.
    static Local SameValue(LibraryCall call)
    {
        Emitter emitter = call.Emitter;
        if (
            call.Instance is not null
            || (call.Origin.Mode == Mode.Real && !emitter.Sources.IsClause(call.Source.Syntax))
        )
            throw NotModelledException.For(call.Source, "Equals outside a specification");
        Operand a = emitter.Value(Conversions.Unboxed(call.Argument(0))),
            b = emitter.Value(Conversions.Unboxed(call.Argument(1)));
        if (a.Type.Parts().Any(part => part is StructType { Collection: not null }))
            throw NotModelledException.For(call.Source, "Equals on ghost collections, which have ==");
        return Conversions.SameShape(a.Type, b.Type)
            ? call.Result(new Binary(Operator.Equal, a, b))
            : throw NotModelledException.For(call.Source, "Equals on values of two types");
    }
}
