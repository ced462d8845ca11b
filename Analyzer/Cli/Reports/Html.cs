using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace RgCheck.Cli.Reports;

/// <summary>Markup. Whatever is put into it that is not markup itself is escaped, so the user's text stays text.</summary>
[InterpolatedStringHandler]
readonly struct Html(int literalLength, int formattedCount)
{
    readonly StringBuilder text = new(literalLength + (16 * formattedCount));

    public static Html Of(Html markup) => markup;

    public void AppendLiteral(string markup) => text.Append(markup);

    public void AppendFormatted(string? plain) => text.Append(WebUtility.HtmlEncode(plain));

    public void AppendFormatted(int number) => text.Append(number.ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(Html markup) => text.Append(markup.text);

    public void AppendFormatted(IEnumerable<Html> parts)
    {
        foreach (Html part in parts)
            AppendFormatted(part);
    }

    public override string ToString() => text?.ToString() ?? "";
}
