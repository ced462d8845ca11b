using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using RgCheck.Logic.Memory;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>Names a stronger ordering in a call of <c>Atomic</c>.</summary>
static class AtomicOrderings
{
    public static bool TryRewrite(FileContext file, InvocationExpressionSyntax call, List<BarrierKind> kinds)
    {
        if (
            (file.Model.GetOperation(call, file.Cancellation) as IInvocationOperation)?.Arguments.FirstOrDefault(
                argument => argument.Parameter?.Type.Name == "Ordering"
            )
            is not {
                Syntax: ArgumentSyntax { Expression: var written },
                Value: { Type: { } type, ConstantValue.Value: int declared }
            }
        )
        {
            return false;
        }
        // Ordering's values are bits: 1 acquires and 2 releases.
        int wanted =
            declared
            | (kinds.Contains(BarrierKind.AcquireOrdering) ? 1 : 0)
            | (kinds.Contains(BarrierKind.ReleaseOrdering) ? 2 : 0);
        if (
            type.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(member => Equals(member.ConstantValue, wanted))
            is not { } stronger
        )
            return false;
        file.Splices.Replace(
            written.Span,
            $"{type.ToMinimalDisplayString(file.Model, written.SpanStart)}.{stronger.Name}"
        );
        return true;
    }
}
