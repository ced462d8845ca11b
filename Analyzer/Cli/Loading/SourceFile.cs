using System.Text;
using System.Text.RegularExpressions;

namespace RgCheck.Cli.Loading;

/// <summary>A file's text, with what it takes to write the same bytes again. A legacy code page is held as one character to a byte.</summary>
sealed partial record SourceFile(string Text, Encoding Encoding)
{
    // UTF-32 comes first, because its mark starts with that of UTF-16.
    static readonly Encoding[] Marked =
    [
        new UTF32Encoding(false, true, true),
        new UTF8Encoding(true, true),
        new UnicodeEncoding(false, true, true),
        new UnicodeEncoding(true, true, true),
    ];

    /// <summary>The compiler reads a legacy code page as the system's own, which is UTF-8 except on Windows.</summary>
    public string AsCompiled =>
        Encoding.IsSingleByte
            ? (CodePagesEncodingProvider.Instance.GetEncoding(0) ?? Encoding.UTF8).GetString(Bytes)
            : Text;

    public byte[] Bytes => [.. Encoding.Preamble, .. Encoding.GetBytes(Text)];

    public static SourceFile Read(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        Encoding? marked = Array.Find(Marked, encoding => bytes.AsSpan().StartsWith(encoding.Preamble));
        Encoding chosen = marked
            ?? (System.Text.Unicode.Utf8.IsValid(bytes) ? new UTF8Encoding(false) : Encoding.Latin1);
        try
        {
            string text = chosen.GetString(bytes.AsSpan(chosen.Preamble.Length));
            return text.Contains('\0')
                ? throw new InputException($"'{path}' is not text, or is UTF-16 with no byte order mark")
                : new(text, chosen);
        }
        catch (DecoderFallbackException)
        {
            throw new InputException($"'{path}' is marked as {chosen.WebName}, and is not");
        }
    }

    /// <summary>The file with the change that was made to the compiler's reading of it. In a legacy code page, whatever is not ASCII keeps its bytes.</summary>
    public SourceFile Edited(string path, string before, string after)
    {
        if (!Encoding.IsSingleByte)
            return Text == before
                ? this with
                {
                    Text = after,
                }
                : throw new InputException($"'{path}' changed while it was checked, so no file is fixed");
        if (!NotAscii().Split(Text).SequenceEqual(NotAscii().Split(before)) || !Runs(before).SequenceEqual(Runs(after)))
            throw new InputException(
                $"'{path}' changed while it was checked, or cannot be written back in its code page, so no file is fixed; save it as UTF-8"
            );
        var own = new Queue<string>(Runs(Text));
        return this with { Text = NotAscii().Replace(after, _ => own.Dequeue()) };
    }

    static IEnumerable<string> Runs(string text) => NotAscii().Matches(text).Select(run => run.Value);

    [GeneratedRegex(@"\P{IsBasicLatin}+")]
    private static partial Regex NotAscii();
}
