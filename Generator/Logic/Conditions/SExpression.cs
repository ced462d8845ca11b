using System.Globalization;
using System.Text;

namespace RgCheck.Logic.Conditions;

/// <summary>A word, a quoted text, or a list in parentheses.</summary>
sealed record SExpression(string Text, bool IsQuoted, List<SExpression>? Items)
{
    /// <summary>Leaves only printable ASCII, so that nothing the user wrote can end a line, a comment or the text.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char letter in text)
        {
            if (letter is < ' ' or > '~' or '"' or '\\')
                quoted.Append("\\u").Append(((int)letter).ToString("X4", CultureInfo.InvariantCulture));
            else
                quoted.Append(letter);
        }
        return quoted.Append('"').ToString();
    }

    public static List<SExpression> Parse(string text)
    {
        var open = new Stack<List<SExpression>>([
            [],
        ]);
        for (int at = 0; at < text.Length; at++)
        {
            int start = at;
            if (text[at] == '(')
            {
                var list = new List<SExpression>();
                open.Peek().Add(new("", false, list));
                open.Push(list);
            }
            else if (text[at] == ')')
                open.Pop();
            else if (text[at] == '"')
            {
                at = text.IndexOf('"', start + 1);
                open.Peek().Add(new(Unescape(text.Substring(start + 1, at - start - 1)), true, null));
            }
            else if (!char.IsWhiteSpace(text[at]))
            {
                while (at + 1 < text.Length && text[at + 1] is not ('(' or ')' or ' ' or '\n' or '\r'))
                    at++;
                open.Peek().Add(new(text.Substring(start, at - start + 1), false, null));
            }
        }
        return open.Count == 1 ? open.Pop() : throw new FormatException("The parentheses do not match.");
    }

    static string Unescape(string text)
    {
        string[] parts = text.Split('\\');
        return parts[0]
            + string.Concat(
                parts
                    .Skip(1)
                    .Select(part =>
                        (char)int.Parse(part.Substring(1, 4), NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                        + part.Substring(5)
                    )
            );
    }
}
