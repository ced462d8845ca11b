using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RgCheck.Tests.Support;

/// <summary>Seeded ways to write a program differently that leave its meaning alone.</summary>
static class Disguises
{
    static readonly string[] AwkwardNames =
    [
        "ite",
        "store",
        "forall",
        "exists",
        "assert",
        "distinct",
        "div",
        "mod",
        "xor",
        "par",
        "push",
        "sat",
        "größe",
        "计数",
        "ıİ",
        "число",
        "λ",
        "é_1",
    ];

    /// <summary>Gives each variable whose name starts with a small letter an SMT-LIB keyword or a foreign word, in the specifications too.</summary>
    public static string Renamed(string source, Random random)
    {
        string[] free = Shuffled(AwkwardNames.Where(name => !Regex.IsMatch(source, $@"\b{name}\b")), random);
        Dictionary<string, string> names = CSharpSyntaxTree
            .ParseText(source)
            .GetRoot()
            .DescendantTokens()
            .Where(token =>
                token.IsKind(SyntaxKind.IdentifierToken)
                && token.Parent is VariableDeclaratorSyntax or ParameterSyntax or SingleVariableDesignationSyntax
            )
            .Select(token => token.Text)
            .Where(name =>
                char.IsLower(name[0])
                && name != "value"
                && SyntaxFacts.GetContextualKeywordKind(name) == SyntaxKind.None
            )
            .Distinct()
            .Select((name, i) => (name, i < free.Length ? free[i] : $"{free[i % free.Length]}_{i}"))
            .ToDictionary();
        return Regex.Replace(source, @"(?<![\\@'])\b\w+\b", word => names.GetValueOrDefault(word.Value, word.Value));
    }

    /// <summary>Shuffles each type's members and attributes. What has an initializer, and the fields of a struct, stay where they are.</summary>
    public static string Reordered(string source, Random random)
    {
        SyntaxNode root = CSharpSyntaxTree.ParseText(source).GetRoot();
        return root.ContainsDirectives
            ? source
            : root.ReplaceNodes(root.DescendantNodes().OfType<TypeDeclarationSyntax>(), (_, type) =>
                {
                    bool Stays(MemberDeclarationSyntax member) =>
                        member is PropertyDeclarationSyntax { Initializer: not null }
                        || (
                            member is FieldDeclarationSyntax field
                            && (
                                type is StructDeclarationSyntax
                                || field.Declaration.Variables.Any(variable => variable.Initializer is not null)
                            )
                        );
                    var others = new Queue<MemberDeclarationSyntax>(
                        Shuffled(type.Members.Where(member => !Stays(member)), random)
                    );
                    return type.WithMembers([
                            .. type.Members.Select(member => Stays(member) ? member : others.Dequeue()),
                        ])
                        .WithAttributeLists([.. Shuffled(type.AttributeLists, random)]);
                })
                .ToFullString();
    }

    /// <summary>Writes the strings of attributes as verbatim, raw or concatenated ones, and ends the lines with CRLF.</summary>
    public static string Respelled(string source, Random random)
    {
        SyntaxNode root = CSharpSyntaxTree.ParseText(source).GetRoot();
        IEnumerable<LiteralExpressionSyntax> strings = root.DescendantNodes()
            .OfType<LiteralExpressionSyntax>()
            .Where(literal => literal is { Parent: AttributeArgumentSyntax, Token.Value: string and not "" });
        return root.ReplaceNodes(strings, (literal, _) => SyntaxFactory
                    .ParseExpression(
                        (literal.Token.ValueText, random.Next(literal.Token.ValueText.Length), random.Next(3)) switch
                        {
                            (var text, _, 0) => $"@\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
                            (var text, _, 1) => $"\"\"\"\n{text}\n\"\"\"",
                            (var text, var cut, _) =>
                                $"{SymbolDisplay.FormatLiteral(text[..cut], quote: true)}\n + {SymbolDisplay.FormatLiteral(text[cut..], quote: true)}",
                        }
                    )
                    .WithTriviaFrom(literal))
            .ToFullString()
            .ReplaceLineEndings("\r\n");
    }

    static T[] Shuffled<T>(IEnumerable<T> items, Random random)
    {
        T[] all = [.. items];
        random.Shuffle(all);
        return all;
    }
}
