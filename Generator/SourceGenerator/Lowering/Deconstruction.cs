using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Program;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>Lowers <c>(a, b) = value</c> where the value has a <c>Deconstruct</c> method, its own or a record's.</summary>
static class Deconstruction
{
    /// <summary>The parts as a tuple; null if the value is no such thing, or the parts need converting.</summary>
    public static Operand? Parts(Emitter emitter, IAssignmentOperation assignment)
    {
        IOperation value = assignment.Value;
        if (
            assignment.Syntax is not AssignmentExpressionSyntax syntax
            || emitter.Sources.ModelOf(syntax.SyntaxTree).GetDeconstructionInfo(syntax)
                is not { Method: { IsStatic: false } method } info
            || info.Nested.Any(part => part.Conversion is not { IsIdentity: true })
            || emitter.TypeOf(assignment.Target) is not StructType tuple
        )
        {
            return null;
        }

        // The method is called on a copy of a struct.
        Operand receiver = emitter.SymbolOf(value.Type) is { IsValueType: true }
            ? emitter.Address(emitter.Spill(value, emitter.Value(value)))
            : emitter.Value(value);
        emitter.DemandReceiver(value, [receiver]);
        Operand Property(IParameterSymbol parameter) =>
            method.ContainingType.GetMembers(parameter.Name).FirstOrDefault()
                is IPropertySymbol { GetMethod: { } getter }
                ? emitter.CallMethod(value, getter, [receiver])!
                : throw NotModelledException.For(assignment, "this deconstruction");
        if (method.IsImplicitlyDeclared)
            return emitter.Compute(assignment, tuple, new MakeStruct([.. method.Parameters.Select(Property)]));
        PlaceTarget[] parts = [.. tuple.Fields.Select(field => emitter.Spill(value, new DefaultValue(field.Type)))];
        emitter.CallMethod(value, method, [receiver, .. parts.Select(emitter.Address)]);
        return emitter.Compute(assignment, tuple, new MakeStruct([.. parts.Select(emitter.Read)]));
    }
}
