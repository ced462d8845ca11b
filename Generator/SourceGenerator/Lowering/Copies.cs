using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The compiler's rules for when a member of a struct works on a copy, so that a readonly variable stays as it is.</summary>
static class Copies
{
    /// <summary>Whether a call on the struct in a readonly variable gets a copy.</summary>
    /// <param name="receiver">A call through a type parameter is compiled before its target is known.</param>
    public static bool IsMadeFor(IMethodSymbol method, ITypeSymbol? receiver) =>
        !method.IsReadOnly || receiver is ITypeParameterSymbol;

    /// <summary>The same, for whatever the operation is the receiver of.</summary>
    public static bool IsMadeFor(IOperation receiver)
    {
        IMethodSymbol? method = receiver.Parent switch
        {
            IInvocationOperation call => call.TargetMethod,
            IPropertyReferenceOperation property => DecidingAccessor(property),
            _ => null,
        };
        return method is not null && IsMadeFor(method, receiver.Type);
    }

    /// <summary>Copies a receiver, before the arguments are evaluated.</summary>
    public static PlaceTarget Make(Emitter emitter, PlaceTarget receiver)
    {
        if (receiver.Source is IFieldReferenceOperation)
            RefuseIfPutOff(receiver.Source);
        return emitter.Spill(receiver.Source, emitter.Read(receiver));
    }

    /// <summary>Refuses a receiver that the compiler may copy, or box, only after it has evaluated some of the arguments.</summary>
    public static void RefuseIfPutOff(IOperation receiver)
    {
        SyntaxNode? call = Position.UserOf(receiver);
        while (call?.Parent is InvocationExpressionSyntax or AssignmentExpressionSyntax)
            call = call.Parent;
        if (
            call?.DescendantNodes().Any(node => node.SpanStart >= receiver.Syntax.Span.End && MayPutCopyOff(node))
            == true
        )
            throw NotModelledException.For(
                receiver,
                "a call on a copy of this value, with a pattern among its arguments"
            );
    }

    /// <summary>The compiler turns these into statements, and runs them before it reads the receiver's field.</summary>
    static bool MayPutCopyOff(SyntaxNode node) =>
        node
            is SwitchExpressionSyntax
                or BinaryPatternSyntax
                or UnaryPatternSyntax { Pattern: not ConstantPatternSyntax };

    /// <summary>Both accessors of a compound assignment get one receiver, so it is a copy if either needs that.</summary>
    public static IMethodSymbol? DecidingAccessor(IPropertyReferenceOperation property)
    {
        IMethodSymbol? getter = property.Property.GetMethod;
        bool setterDecides = Position.HowWritten(property) switch
        {
            Writing.None => false,
            Writing.Compound => getter is { IsReadOnly: true },
            _ => true,
        };
        return setterDecides || getter is null ? property.Property.SetMethod ?? getter : getter;
    }

    /// <summary>
    /// Whether it is the variable of a <c>foreach</c> or a <c>using</c>. Its fields are readonly, though a call on the whole
    /// variable gets no copy.
    /// </summary>
    public static bool HasReadOnlyFields(IOperation structure) =>
        structure
            is ILocalReferenceOperation
            {
                Local: { RefKind: RefKind.None } and ({ IsForEach: true } or { IsUsing: true })
            };

    /// <summary>
    /// Whether the code may write a readonly field here: in a constructor, an initializer or an <c>init</c> accessor of the
    /// field's own type, and on <c>this</c>. A local function in one of those may not.
    /// </summary>
    public static bool IsBeingInitialized(Emitter emitter, ISymbol field, IOperation? instance)
    {
        // An initializer has no method of its own.
        IMethodSymbol? current = emitter.Scope.Method ?? emitter.Scope.Member;
        if (current is null || !SymbolEqualityComparer.Default.Equals(current.ContainingType, field.ContainingType))
            return false;
        if (field.IsStatic)
            return current.MethodKind == MethodKind.StaticConstructor;

        IOperation? written = instance is IFlowCaptureReferenceOperation capture
            ? emitter.Captures.Postponed(capture)
            : instance;
        return (current.MethodKind == MethodKind.Constructor || current.IsInitOnly)
            && written is IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
            && written.Syntax.Parent is not ConditionalAccessExpressionSyntax;
    }
}
