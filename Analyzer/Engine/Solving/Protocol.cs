using System.Globalization;
using System.Text;

namespace RgCheck.Engine.Solving;

/// <summary>
/// What the engine and the host say to each other; both compile this file. A frame is a line with a decimal byte count,
/// then that many bytes. The host greets, then answers each frame: SMT-LIB with Z3's output, both in UTF-8, or a
/// question for the explorer with its reply.
/// </summary>
static class Protocol
{
    /// <summary>The first argument of a host that is to explore scenarios. It never loads Z3.</summary>
    public const string ExplorerMode = "explore";

    /// <summary>The greeting of a host that can work.</summary>
    public const string Ready = "#ready";

    /// <summary>Starts the greeting of a host that could not load Z3. A message for the user follows.</summary>
    public const string Failed = "#failed ";

    /// <summary>The last frame of a host that leaves unasked. A request that crossed it was never started.</summary>
    public const string Retired = "#retired";

    /// <summary>Asks for a solver that remembers nothing. The reply is empty.</summary>
    public const string Reset = "(reset)";

    const int MaxBytes = 1 << 30;

    public static void Write(Stream stream, string text) => Write(stream, Encoding.UTF8.GetBytes(text));

    public static void Write(Stream stream, byte[] content)
    {
        var header = Encoding.UTF8.GetBytes(content.Length.ToString(CultureInfo.InvariantCulture) + "\n");
        var frame = new byte[header.Length + content.Length];
        header.CopyTo(frame, 0);
        content.CopyTo(frame, header.Length);
        stream.Write(frame, 0, frame.Length);
        stream.Flush();
    }

    /// <inheritdoc cref="ReadBytes"/>
    public static string? Read(Stream stream) => ReadBytes(stream) is { } bytes ? Encoding.UTF8.GetString(bytes) : null;

    /// <summary>The next frame, or null if the stream ends before a whole one.</summary>
    /// <exception cref="InvalidDataException">The stream holds something else.</exception>
    public static byte[]? ReadBytes(Stream stream)
    {
        if (ReadHeader(stream) is not { } length)
        {
            return null;
        }

        var bytes = new byte[length];
        for (int filled = 0, count; filled < length; filled += count)
        {
            if ((count = stream.Read(bytes, filled, length - filled)) == 0)
            {
                return null;
            }
        }

        return bytes;
    }

    static int? ReadHeader(Stream stream)
    {
        int? length = null;
        while (true)
        {
            switch (stream.ReadByte())
            {
                case -1:
                    return null;
                case '\n' when length is not null:
                    return length;
                case >= '0' and <= '9' and var digit when length is null or < MaxBytes / 10:
                    length = (length ?? 0) * 10 + (digit - '0');
                    break;
                // On .NET Framework, Process may put a byte order mark on a child's input.
                case 0xEF or 0xBB or 0xBF when length is null:
                    break;
                default:
                    throw new InvalidDataException("expected a frame's byte count");
            }
        }
    }
}
