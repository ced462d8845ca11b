using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The members of <c>Spec</c>. <see cref="Regions"/> marks their arguments as ghost code, and takes out loop invariants.</summary>
static class SpecModels
{
    public static Dictionary<string, Model> All { get; } = new()
    {
        ["RgCheck.Spec.Me"] = call => call.Result(new CurrentThread()),
        ["RgCheck.Spec.Old"] = call => call.Result(new Copy(call.Values[0])),
        ["RgCheck.Spec.Result"] = call => call.Result(new MethodResult()),
        ["RgCheck.Spec.Implies"] = call => call.Result(new Binary(Operator.Or, call.Emitter.Not(call.Source, call.Values[0]), call.Values[1])),
        ["RgCheck.Spec.ForAll"] = call => call.Result(new Quantified(true, Body(call))),
        ["RgCheck.Spec.Exists"] = call => call.Result(new Quantified(false, Body(call))),
        ["RgCheck.Spec.Ghost"] = call => call.Harmless(),
        ["RgCheck.Spec.Assert"] = call => call.Emit(new Assert(call.About, call.Values[0])),
        ["RgCheck.Spec.Assume"] = call => call.Emit(new Assume(call.About, call.Values[0])),
        ["RgCheck.Spec.Decreases"] = call => throw new NotModelledException("RgCheck does not prove that loops end, so it cannot check Decreases"),
        ["System.Object.Equals"] = SameValue,
    };

    static Procedure Body(LibraryCall call)
    {
        Emitter emitter = call.Emitter;
        return call.Argument(0) is IDelegateCreationOperation { Target: IFlowAnonymousFunctionOperation lambda }
            ? emitter.Scope.Program.Nested("the quantifier", lambda.Syntax, lambda.Symbol, emitter.Scope, emitter.Scope.Substitution, () => emitter.Graph.GetAnonymousFunctionControlFlowGraph(lambda))
            : throw new NotModelledException("ForAll and Exists take a lambda", call.Source.Syntax, Rule.InvalidAnnotation);
    }

    // C# has no == for a type parameter, so in a specification Equals(a, b) says that two values are copies of each other.
    static Local SameValue(LibraryCall call)
    {
        Emitter emitter = call.Emitter;
        if (call.Instance is not null || (call.Origin.Mode == Mode.Real && !emitter.Sources.IsClause(call.Source.Syntax)))
            throw NotModelledException.For(call.Source, "Equals outside a specification");
        Operand a = emitter.Value(Conversions.Unboxed(call.Argument(0))), b = emitter.Value(Conversions.Unboxed(call.Argument(1)));
        return Conversions.SameShape(a.Type, b.Type) ? call.Result(new Binary(Operator.Equal, a, b)) : throw NotModelledException.For(call.Source, "Equals on values of two types");
    }
}
