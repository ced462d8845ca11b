using System.Text;

namespace RgCheck.Cli.Loading;

/// <summary>A file's text, with what it takes to write the same bytes again.</summary>
sealed record SourceFile(string Text, Encoding Encoding)
{
    // UTF-32 comes first, because its mark starts with that of UTF-16.
    static readonly Encoding[] Marked = [new UTF32Encoding(false, true, true), new UTF8Encoding(true, true), new UnicodeEncoding(false, true, true), new UnicodeEncoding(true, true, true)];

    /// <summary>As the compiler reads it: by its mark, else as UTF-8, else one byte to a character.</summary>
    public static SourceFile Read(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        Encoding? marked = Array.Find(Marked, encoding => bytes.AsSpan().StartsWith(encoding.Preamble));
        Encoding chosen = marked ?? (System.Text.Unicode.Utf8.IsValid(bytes) ? new UTF8Encoding(false) : Encoding.Latin1);
        try
        {
            string text = chosen.GetString(bytes.AsSpan(chosen.Preamble.Length));
            return text.Contains('\0') ? throw new InputException($"'{path}' is not text, or is UTF-16 with no byte order mark") : new(text, chosen);
        }
        catch (DecoderFallbackException)
        {
            throw new InputException($"'{path}' is marked as {chosen.WebName}, and is not");
        }
    }

    public byte[] Encode(string text) => [.. Encoding.Preamble, .. Encoding.GetBytes(text)];
}
