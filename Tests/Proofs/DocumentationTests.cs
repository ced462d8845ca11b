using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using RgCheck.Diagnostics;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Proofs;

/// <summary>Each C# block in the README and the docs follows a comment with its verdict, and any properties that it needs.</summary>
public sealed partial class DocumentationTests
{
    static readonly string[] Pages =
    [
        Path.Combine(TestSolver.RepositoryRoot, "README.md"),
        .. Directory
            .EnumerateFiles(Path.Combine(TestSolver.RepositoryRoot, "docs"), "*.md", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal),
    ];

    static readonly Dictionary<string, Match> Examples = Pages
        .SelectMany(path =>
            Block()
                .Matches(File.ReadAllText(path))
                .Select((block, i) => KeyValuePair.Create($"{Path.GetFileName(path)} {i + 1}", block))
        )
        .ToDictionary();

    public static TheoryData<string> Names => [.. Examples.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task An_example_gets_its_verdict(string name)
    {
        GroupCollection parts = Examples[name].Groups;
        string expected = parts["id"].Value;
        bool isInformation = Descriptors.All.Any(rule =>
            rule.Id == expected && rule.DefaultSeverity == DiagnosticSeverity.Info
        );
        var example = new Case(name, isInformation ? "clean" : expected, Checker.Usings + parts["code"].Value);

        ImmutableArray<Diagnostic> diagnostics = await Checker.RunAsync(
            example.Source,
            [.. parts["name"].Captures.Zip(parts["value"].Captures, (key, value) => (key.Value, value.Value))]
        );

        Assert.NotEqual("", expected);
        Assert.True(example.Mismatch(diagnostics) is null, example.Mismatch(diagnostics));
        Assert.True(
            !isInformation || diagnostics.Any(diagnostic => diagnostic.Id == expected),
            $"{name} gets no {expected}"
        );
    }

    [Fact]
    public void Each_diagnostic_has_a_page_with_its_title_and_two_examples() => Assert.All(Descriptors.All, rule =>
        {
            Assert.StartsWith(
                $"# {rule.Id}: {rule.Title}\n",
                File.ReadAllText(Assert.Single(Pages, page => Path.GetFileName(page) == rule.Id + ".md"))
                    .ReplaceLineEndings("\n"),
                StringComparison.Ordinal
            );
            Assert.Contains(
                rule.Id,
                Enumerable.Range(1, 2).Select(number => Examples[$"{rule.Id}.md {number}"].Groups["id"].Value)
            );
        });

    [Fact]
    public void Every_link_leads_to_a_page_and_a_heading() =>
        Assert.All(
            Pages.SelectMany(page =>
                Link()
                    .Matches(File.ReadAllText(page))
                    .Select(link => (Page: page, File: link.Groups[1].Value, Heading: link.Groups[2].Value))
            ),
            link =>
                Assert.Contains(
                    File.ReadLines(
                        link.File == "" ? link.Page : Path.Combine(Path.GetDirectoryName(link.Page)!, link.File)
                    ),
                    line =>
                        line.StartsWith('#')
                        && (
                            link.Heading == ""
                            || line.TrimStart('#', ' ')
                                .Replace(' ', '-')
                                .Replace("'", "", StringComparison.Ordinal)
                                .Equals(link.Heading, StringComparison.OrdinalIgnoreCase)
                        )
                )
        );

    [GeneratedRegex(
        @"(?:<!-- expect: (?<id>\S+)(?: (?<name>\w+)=(?<value>\S+))* -->\s*)?```csharp\s(?<code>.*?)```",
        RegexOptions.Singleline
    )]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\(([\w./-]+\.md|(?=#))(?:#([\w-]+))?\)")]
    private static partial Regex Link();
}
