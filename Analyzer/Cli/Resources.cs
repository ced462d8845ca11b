using System.Text.RegularExpressions;
using RgCheck.Diagnostics;

namespace RgCheck.Cli;

/// <summary>The texts that are built into the tool.</summary>
static partial class Resources
{
    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Resources).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>A diagnostic's page, for a terminal: without its comments and the targets of its links.</summary>
    public static string PageOf(string id) =>
        Descriptors.All.FirstOrDefault(rule => string.Equals(rule.Id, id, StringComparison.OrdinalIgnoreCase))
            is { } found
            ? Markup().Replace(Read(found.Id), "$1")
            : throw new InputException(
                $"'{id}' is not one of RgCheck's diagnostics, which are {string.Join(", ", Descriptors.All.Select(rule => rule.Id))}"
            );

    [GeneratedRegex(@"<!--.*?-->\r?\n|\[([^\]\n]+)\]\([\w./#-]+\.md[\w#-]*\)")]
    private static partial Regex Markup();
}
