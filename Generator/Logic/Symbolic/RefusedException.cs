namespace RgCheck.Logic.Symbolic;

/// <summary>The instruction being walked has no model, or is invalid. It becomes an error there, and ends the path.</summary>
sealed class RefusedException(Rule rule, string message) : Exception(message)
{
    public Rule Rule => rule;

    public static RefusedException Unsupported(string message) => new(Rule.Unsupported, message);

    public static RefusedException Invalid(string message) => new(Rule.InvalidAnnotation, message);
}
