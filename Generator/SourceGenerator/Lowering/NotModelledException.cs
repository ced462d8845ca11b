using Microsoft.CodeAnalysis;
using RgCheck.Logic;

namespace RgCheck.SourceGenerator.Lowering;

/// <summary>The construct being lowered has no model. It becomes a refusal, which is an error if it is reached.</summary>
sealed class NotModelledException(string message, SyntaxNode? syntax = null, Rule rule = Rule.Unsupported)
    : Exception(message)
{
    public SyntaxNode? Syntax => syntax;

    public Rule Rule => rule;

    public static NotModelledException For(IOperation operation, string what) =>
        new($"RgCheck cannot check {what}: '{Excerpt.Of(operation.Syntax)}'", operation.Syntax);
}
