using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace RgCheck.Engine.Solving;

/// <summary>A query as an SMT-LIB script that any solver can run. Its <c>:status</c> is Z3's answer.</summary>
/// <param name="Name">The same for the same query of the same type, and safe on every file system.</param>
public sealed record QueryFile(string Name, string Text)
{
    const int LongestStem = 60;
    const int HashBytes = 10;

    /// <param name="type">The type whose proof asked. A query holds no name of the user's, so this is the only such text.</param>
    public static QueryFile Of(string type, AnsweredQuery query)
    {
        string name = $"{Stem(type)}-{Hash($"{type}\n{query.Commands}")}.smt2";
        string[] lines =
        [
            $"; RgCheck asked this about {AsComment(type)}. The status is Z3's answer.",
            "(set-info :smt-lib-version 2.6)",
            "(set-logic ALL)",
            $"(set-info :status {query.Answer.ToString().ToLowerInvariant()})",
            PortableArrays.Rewrite(query.Commands).TrimEnd(),
            "(check-sat)",
        ];
        return new(name, string.Join("\n", lines) + "\n");
    }

    /// <summary>The end of a long name says more than its namespace.</summary>
    static string Stem(string type)
    {
        static bool IsSafe(char letter) => letter is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9');

        return string.Concat(type.Skip(type.Length - LongestStem).Select(letter => IsSafe(letter) ? letter : '_'));
    }

    /// <summary>A comment ends with its line, and some solvers read only ASCII.</summary>
    static string AsComment(string text) =>
        string.Concat(
            text.Select(letter =>
                letter is >= ' ' and <= '~' ? $"{letter}" : FormattableString.Invariant($"\\u{(int)letter:X4}")
            )
        );

    static string Hash(string text)
    {
        using var hasher = SHA256.Create();
        byte[] hash = hasher.ComputeHash(Encoding.UTF8.GetBytes(text));
        return string.Concat(hash.Take(HashBytes).Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }
}
