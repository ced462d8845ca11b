using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace RgCheck.SourceGenerator.Binding;

/// <summary>One specification string, parsed. Only a single well-formed expression is ever copied into generated code.</summary>
sealed class ClauseText
{
    const string AnyIndex = "__index";

    readonly int? start;

    public ClauseText(
        INamedTypeSymbol type,
        ISymbol subject,
        AttributeData attribute,
        AttributeSyntax syntax,
        ExpressionSyntax argument
    )
    {
        (Subject, Kind, Syntax, Argument) = (subject, attribute.AttributeClass?.Name ?? "", syntax, argument);
        Node =
            subject is not INamedTypeSymbol && !SymbolEqualityComparer.Default.Equals(subject.ContainingType, type)
                ? subject.ContainingType
                : null;
        Value = attribute.ConstructorArguments[0].Value as string ?? "";
        ExpressionSyntax parsed = Parse(Value);
        if (Nesting.Problem(parsed, isClause: true) is { } tooDeep)
        {
            (Expression, Problem, IsTooDeep) = (parsed, (tooDeep, argument.Span), true);
            return;
        }

        // The text between the quotes keeps every column, unless escapes make it differ from the value.
        if (
            argument is LiteralExpressionSyntax { Token.Text: var literal }
            && literal.IndexOf('"') is >= 0 and var quote
        )
        {
            int open = literal.StartsWith("\"\"\"", StringComparison.Ordinal)
                ? literal.TakeWhile(letter => letter == '"').Count()
                : quote + 1;
            string inside = literal.Substring(open, Math.Max(0, literal.Length - open - (open - quote)));
            if (
                Parse(inside) is var written
                && (
                    inside == Value
                    || (
                        !written.ContainsDiagnostics
                        && !written.ContainsDirectives
                        && written.IsEquivalentTo(parsed, false)
                    )
                )
            )
                (parsed, start) = (written, argument.SpanStart + open);
        }
        Expression = parsed;
        if (
            parsed.GetDiagnostics().FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error) is
            { } error
        )
            Problem = (
                $"this is not a C# expression: {error.GetMessage(System.Globalization.CultureInfo.InvariantCulture)}",
                Original(error.Location.SourceSpan)
            );
        else if (Node is not null && !IsGuard)
            Problem = ("a lock invariant belongs on a field of the verified type itself", argument.Span);
        else if (parsed.ContainsDirectives)
            Problem = ("a specification cannot hold a preprocessor directive", argument.Span);
        else if (parsed is LambdaExpressionSyntax lambda)
        {
            ParameterSyntax? parameter = (lambda as SimpleLambdaExpressionSyntax)?.Parameter
                ?? (
                    lambda is ParenthesizedLambdaExpressionSyntax { ParameterList.Parameters: [var only] } ? only : null
                );
            if (parameter is not null && lambda.ExpressionBody is { } body && TakesIndex)
                (Index, Expression) = (parameter.Identifier.Text, body);
            else
                Problem = (
                    "only a guard or a lock invariant, on an array, on Processors or on a field of a node, takes a lambda, of the form \"i => condition\"",
                    argument.Span
                );
        }
        else if (IsGuard && NamedLock(parsed, type) is { } gate)
            Hold(gate);
        else if (parsed is IdentifierNameSyntax name)
            CallPredicate(name, type.GetMembers(name.Identifier.ValueText).OfType<IMethodSymbol>().FirstOrDefault());
        if (Kind == Annotations.LockInvariant)
            WhileFree($"@{subject.Name}");
    }

    /// <summary>The type, method, field or property that the attribute is on.</summary>
    public ISymbol Subject { get; }

    public string Kind { get; }

    public AttributeSyntax Syntax { get; }

    public ExpressionSyntax Argument { get; }

    public string Value { get; }

    public ExpressionSyntax Expression { get; }

    /// <summary>The nested type, if the attribute is on a member of one.</summary>
    public INamedTypeSymbol? Node { get; }

    /// <summary>For a guard on each element or node, the name of the index or the node.</summary>
    public string? Index { get; private set; }

    /// <summary>The code to put around the expression, when that only names a predicate or a lock, or is a lock invariant.</summary>
    public string Prefix { get; private set; } = "";

    public string Suffix { get; private set; } = "";

    public (string Message, TextSpan Span)? Problem { get; }

    public bool IsTooDeep { get; }

    public bool IsGuard => Kind is Annotations.GuardedBy or Annotations.OwnedWhen;

    bool TakesIndex =>
        IsGuard
            ? Node is not null || TypeOf(Subject) is IArrayTypeSymbol
            : Kind == Annotations.LockInvariant && AreMany(TypeOf(Subject));

    // The clauses were read before the generated files were added, so their symbols are of another compilation.
    public bool IsOn(ISymbol? symbol) =>
        symbol is not null
        && Subject.Kind == symbol.Kind
        && Subject.Name == symbol.Name
        && Subject.Locations.Intersect(symbol.Locations).Any();

    /// <summary>Where a part of the parsed text stands in the user's file.</summary>
    public TextSpan Original(TextSpan part) =>
        start is { } offset ? new(offset + part.Start, part.Length) : Argument.Span;

    static ITypeSymbol? TypeOf(ISymbol member) =>
        (member as IFieldSymbol)?.Type ?? (member as IPropertySymbol)?.Type ?? (member as IParameterSymbol)?.Type;

    static bool AreMany(ITypeSymbol? locks) =>
        locks is IArrayTypeSymbol { IsSZArray: true, ElementType.IsReferenceType: true }
        || LockTypes.IsProcessors(locks);

    static ITypeSymbol? NamedLock(ExpressionSyntax guard, INamedTypeSymbol type) =>
        guard is ThisExpressionSyntax ? type
        : guard is IdentifierNameSyntax { Identifier.ValueText: var name }
        && type.GetMembers()
            .Concat(type.InstanceConstructors.SelectMany(constructor => constructor.Parameters))
            .FirstOrDefault(member => member.Name == name)
            is { } named
        && TypeOf(named) is { IsReferenceType: true } gate
            ? gate
        : null;

    static string Element(ITypeSymbol? locks, string index) => locks is IArrayTypeSymbol ? $"[{index}]" : $", {index}";

    // Each element of an array goes with the lock or the CPU of its index.
    void Hold(ITypeSymbol gate)
    {
        Index = AreMany(gate) && Node is null && TypeOf(Subject) is IArrayTypeSymbol ? AnyIndex : null;
        (Prefix, Suffix) = ("global::RgCheck.Spec.Holds(", Index is null ? ")" : Element(gate, Index) + ")");
    }

    void WhileFree(string gate)
    {
        ITypeSymbol? type = TypeOf(Subject);
        string? index = Index ?? (LockTypes.IsProcessors(type) ? AnyIndex : null);
        (Index, Prefix, Suffix) = index is null
            ? ((string?)null, $"global::RgCheck.Spec.IsLocked({gate}) || (", Suffix + ")")
            : (
                null,
                $"global::RgCheck.Spec.ForAll({index} => {index} < 0 || {index} >= {gate}.{(type is IArrayTypeSymbol ? "Length" : "Count")} || global::RgCheck.Spec.IsLocked({gate}{Element(type, index)}) || (",
                Suffix + "))"
            );
    }

    ExpressionSyntax Parse(string text) => SyntaxFactory.ParseExpression(text, 0, Syntax.SyntaxTree.Options);

    void CallPredicate(IdentifierNameSyntax name, IMethodSymbol? predicate)
    {
        if (
            predicate is null
            || (Subject as IMethodSymbol)?.Parameters.Any(parameter => parameter.Name == name.Identifier.ValueText)
                == true
        )
            return;
        Suffix = $"({string.Join(", ", predicate.Parameters.Select(parameter => "@" + parameter.Name))})";
        if (TakesIndex && predicate.Parameters is [var index])
            Index = "@" + index.Name;
    }
}
