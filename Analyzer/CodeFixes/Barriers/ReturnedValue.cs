using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RgCheck.CodeFixes.Barriers;

/// <summary>A local that holds a method's result, so that a barrier can run after it is computed and before it is returned.</summary>
sealed record ReturnedValue(string Declaration, string Return)
{
    public static ReturnedValue? Hold(FileContext file, ExpressionSyntax? value)
    {
        if (
            value is null or RefExpressionSyntax
            || file.Model.GetTypeInfo(value, file.Cancellation) is not { ConvertedType: { } type } info
        )
            return null;
        string name = file.FreshLocal(value);
        bool inferred =
            SymbolEqualityComparer.Default.Equals(info.Type, type)
            && file.Model.GetConversion(value, file.Cancellation).IsIdentity;
        return new(
            $"{(inferred ? "var" : type.ToMinimalDisplayString(file.Model, value.SpanStart))} {name} =",
            $"return {name};"
        );
    }
}
