using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RgCheck.Logic.Memory;

namespace RgCheck.Tests.Barriers;

/// <summary>A volatile access, an ordered call of <c>Atomic</c>, or a fence in source text.</summary>
sealed record WrittenBarrier(BarrierKind Kind, InvocationExpressionSyntax Call)
{
    public string Code => Call.ToString();

    bool IsFence => Kind >= BarrierKind.ReadBarrier;

    /// <summary>The code with no ordering left.</summary>
    string Plain =>
        Call.ArgumentList.Arguments switch
        {
            [
                ..,
                {
                    Expression: MemberAccessExpressionSyntax
                    {
                        Expression: IdentifierNameSyntax { Identifier.Text: "Ordering" }
                    } ordering
                },
            ] => Code.Replace($"{ordering}", "Ordering.Relaxed", StringComparison.Ordinal),
            [var location] => $"{location.Expression}",
            [var location, var value] => $"{location.Expression} = {value.Expression}",
            _ => "",
        };

    public static IEnumerable<WrittenBarrier> In(string source)
    {
        foreach (
            var call in CSharpSyntaxTree
                .ParseText(source)
                .GetRoot()
                .DescendantNodes()
                .OfType<InvocationExpressionSyntax>()
        )
        {
            if (KindOf(call) is { } kind)
                yield return new(kind, call);
        }
    }

    public static BarrierKind[] KindsIn(string source) => [.. In(source).Select(barrier => barrier.Kind)];

    public static string WithoutFences(string source) => Without(source, barrier => barrier.IsFence);

    public static string AllPlain(string source) => Without(source, _ => true);

    public IEnumerable<string> Weaker(bool hasOneWayBarriers) =>
        Kind == BarrierKind.FullFence && hasOneWayBarriers
            ? [Plain, "Volatile.ReadBarrier()", "Volatile.WriteBarrier()"]
            : [Plain];

    public string ReplaceIn(string source, string code)
    {
        var span = code == "" ? Call.Parent!.Span : Call.Span;
        return source[..span.Start] + code + source[span.End..];
    }

    static string Without(string source, Func<WrittenBarrier, bool> unwanted) =>
        In(source).FirstOrDefault(unwanted) is { } barrier
            ? Without(barrier.ReplaceIn(source, barrier.Plain), unwanted)
            : source;

    static BarrierKind? KindOf(InvocationExpressionSyntax call) =>
        call.Expression.ToString() switch
        {
            ['A', 't', 'o', 'm', 'i', 'c', '.', ..] => call.ArgumentList.Arguments[^1].ToString() switch
            {
                "Ordering.Acquire" => BarrierKind.AcquireOrdering,
                "Ordering.Release" => BarrierKind.ReleaseOrdering,
                _ => null,
            },
            "Volatile.Read" => BarrierKind.VolatileRead,
            "Volatile.Write" => BarrierKind.VolatileWrite,
            "Volatile.ReadBarrier" => BarrierKind.ReadBarrier,
            "Volatile.WriteBarrier" => BarrierKind.WriteBarrier,
            "Interlocked.MemoryBarrier" => BarrierKind.FullFence,
            _ => null,
        };
}
