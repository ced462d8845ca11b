using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Half-typed code is what an editor checks most of the time.</summary>
public sealed partial class FuzzTests
{
    static readonly string[] Debris =
    [
        "(",
        ")",
        "\\\"",
        "\\n",
        "\\0",
        "/*",
        "//",
        "#if",
        "=>",
        "Old(",
        "null",
        "this",
        "|",
        "{",
        "}",
        ";",
        "*",
        "&",
        "\\u2028",
        "await",
        "new()",
        "default",
        "",
    ];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Mangled_text_never_crashes_the_checker(bool inSpecifications)
    {
        var random = new Random(2026);
        string[] sources =
        [
            .. CaseTests
                .All.Values.Where(each => each.Expected == "clean" && Strings().IsMatch(each.Source))
                .Select(each => each.Source),
        ];
        for (int round = 0; round < Seeded.Cases(50); round++)
        {
            string source = sources[random.Next(sources.Length)];
            MatchCollection strings = Strings().Matches(source);
            Match[] words =
            [
                .. Words()
                    .Matches(source)
                    .Where(word =>
                        strings.Any(text => text.Index < word.Index && word.Index < text.Index + text.Length - 1)
                        == inSpecifications
                    ),
            ];
            Match victim = words[random.Next(words.Length)];
            string intruder =
                random.Next(3) == 0
                    ? Debris[random.Next(Debris.Length)]
                    : words
                        .Where(word => char.IsLetter(word.Value[0]) == char.IsLetter(victim.Value[0]))
                        .MinBy(_ => random.Next())!
                        .Value;
            string mangled = source.Remove(victim.Index, victim.Length).Insert(victim.Index, intruder);

            Diagnostic? crash = (await Checker.RunAsync(mangled, ("RgCheckStates", "5000"))).FirstOrDefault(each =>
                each.Id == "AD0001" || each.Message().Contains("fault in RgCheck", StringComparison.Ordinal)
            );

            Assert.True(crash is null, $"{crash}\n{mangled}");
        }
    }

    [GeneratedRegex("\"[^\"\\n]{2,}\"")]
    private static partial Regex Strings();

    [GeneratedRegex(@"\w+|[^\w\s]")]
    private static partial Regex Words();
}
