using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace RgCheck.SourceGenerator.Binding;

/// <summary>One specification string, parsed. Only a single well-formed expression is ever copied into generated code.</summary>
sealed class ClauseText
{
    readonly int? start;

    public ClauseText(ISymbol subject, AttributeData attribute, AttributeSyntax syntax, ExpressionSyntax argument)
    {
        (Subject, Kind, Syntax, Argument) = (subject, attribute.AttributeClass?.Name ?? "", syntax, argument);
        Value = attribute.ConstructorArguments[0].Value as string ?? "";
        ExpressionSyntax parsed = Parse(Value);
        // The text between the quotes keeps every column, unless escapes make it differ from the value.
        if (argument is LiteralExpressionSyntax { Token.Text: var literal } && literal.IndexOf('"') is >= 0 and var quote)
        {
            int open = literal.StartsWith("\"\"\"", StringComparison.Ordinal) ? literal.TakeWhile(letter => letter == '"').Count() : quote + 1;
            string inside = literal.Substring(open, Math.Max(0, literal.Length - open - (open - quote)));
            if (Parse(inside) is var written && (inside == Value || (!written.ContainsDiagnostics && !written.ContainsDirectives && written.IsEquivalentTo(parsed, false))))
                (parsed, start) = (written, argument.SpanStart + open);
        }
        Expression = parsed;
        if (parsed.GetDiagnostics().FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error) is { } error)
            Problem = ($"this is not a C# expression: {error.GetMessage(System.Globalization.CultureInfo.InvariantCulture)}", Original(error.Location.SourceSpan));
        else if (parsed.ContainsDirectives)
            Problem = ("a specification cannot hold a preprocessor directive", argument.Span);
        else if (parsed is LambdaExpressionSyntax lambda)
        {
            ParameterSyntax? parameter = (lambda as SimpleLambdaExpressionSyntax)?.Parameter ?? (lambda is ParenthesizedLambdaExpressionSyntax { ParameterList.Parameters: [var only] } ? only : null);
            if (parameter is not null && lambda.ExpressionBody is { } body && IsGuardOfArray)
                (Index, Expression) = (parameter.Identifier.Text, body);
            else
                Problem = ("only [GuardedBy] or [OwnedWhen] on an array takes a lambda, of the form \"i => condition\"", argument.Span);
        }
        else if (parsed is IdentifierNameSyntax name)
            CallPredicate(name, (subject as INamedTypeSymbol ?? subject.ContainingType).GetMembers(name.Identifier.ValueText).OfType<IMethodSymbol>().FirstOrDefault());
    }

    /// <summary>The type, method, field or property that the attribute is on.</summary>
    public ISymbol Subject { get; }

    public string Kind { get; }

    public AttributeSyntax Syntax { get; }

    public ExpressionSyntax Argument { get; }

    public string Value { get; }

    public ExpressionSyntax Expression { get; }

    /// <summary>For a guard on each element, the name of the index.</summary>
    public string? Index { get; private set; }

    /// <summary>The arguments to add when the string only names a predicate.</summary>
    public string Call { get; private set; } = "";

    public (string Message, TextSpan Span)? Problem { get; }

    public bool IsGuard => Kind is Annotations.GuardedBy or Annotations.OwnedWhen;

    bool IsGuardOfArray => IsGuard && ((Subject as IFieldSymbol)?.Type ?? (Subject as IPropertySymbol)?.Type) is IArrayTypeSymbol;

    /// <summary>Where a part of the parsed text stands in the user's file.</summary>
    public TextSpan Original(TextSpan part) => start is { } offset ? new(offset + part.Start, part.Length) : Argument.Span;

    ExpressionSyntax Parse(string text) => SyntaxFactory.ParseExpression(text, 0, Syntax.SyntaxTree.Options);

    void CallPredicate(IdentifierNameSyntax name, IMethodSymbol? predicate)
    {
        if (predicate is null || (Subject as IMethodSymbol)?.Parameters.Any(parameter => parameter.Name == name.Identifier.ValueText) == true)
            return;
        Call = $"({string.Join(", ", predicate.Parameters.Select(parameter => "@" + parameter.Name))})";
        if (IsGuardOfArray && predicate.Parameters is [var index])
            Index = "@" + index.Name;
    }
}
