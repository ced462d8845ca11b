using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic;
using RgCheck.Logic.Conditions;
using RgCheck.Logic.Program;
using RgCheck.SourceGenerator.Lowering;

namespace RgCheck.SourceGenerator.Binding;

/// <summary>Finds how a verified class implements <c>ILock</c>.</summary>
static class LockBinder
{
    static readonly string[] Names = ["Enter", "Exit", "Threads", "Queue"];

    public static LockMembers? Members(INamedTypeSymbol type, Procedures program, List<Finding> findings)
    {
        if (LockTypes.Contract(type) is null)
            return null;
        if (
            type.IsReferenceType
            && Names.Select(name => LockTypes.Implementation(type, name)).ToList()
                is [_, _, IPropertySymbol threads, IPropertySymbol queue] members
            && members.All(member =>
                SymbolEqualityComparer.Default.Equals(member?.ContainingType, type)
                && member is { IsVirtual: false, IsAbstract: false }
            )
            && Annotations.Has(queue, Annotations.Ghost)
        )
        {
            return new(program.Getter(queue), program.Getter(threads));
        }
        findings.Add(
            new(
                Rule.InvalidAnnotation,
                $"'{type.Name}' is an ILock, so it must be a class that implements each member itself, none as virtual, and 'Queue' as a [Ghost] property",
                program.Sources.SpanOf(type)
            )
        );
        return null;
    }

    /// <summary>Whether the method has no annotation, and only calls the form of itself that takes no thread id. It then has that form's contract.</summary>
    public static bool Forwards(IMethodSymbol method, Sources sources) =>
        method.Parameters.Length == 1
        && LockTypes.RoleOf(method) is { } role
        && !Annotations.HasAny(method)
        && method.DeclaringSyntaxReferences is [var only]
        && sources.OperationOf(only.GetSyntax()) is IMethodBodyOperation body
        && (body.BlockBody ?? body.ExpressionBody)
            is {
                Operations: [
                    IExpressionStatementOperation
                    {
                        Operation: IInvocationOperation
                        {
                            Instance: IInstanceReferenceOperation,
                            Arguments.IsEmpty: true
                        } call
                    },
                ]
            }
        && LockTypes.RoleOf(call.TargetMethod) == role
        && Calls.IsDirect(call.TargetMethod);
}
