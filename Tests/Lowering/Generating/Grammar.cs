using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.Lowering.Generating;

/// <summary>
/// Makes random code from <c>Grammar.txt</c>. There, <c>[name]</c> starts a rule, and <c>[name when trait]</c> adds to it
/// for members with that trait. Productions end at a line's end or at four spaces. Within one:
/// <list type="bullet">
/// <item><c>@name</c> stands for a production of that rule.</item>
/// <item><c>$</c> after a name makes the name unique.</item>
/// <item><c>@[name: text]</c> adds a production for the rest of this one, to put a variable in scope.</item>
/// </list>
/// </summary>
sealed partial class Grammar(Random random, IReadOnlyCollection<string> traits)
{
    static readonly ILookup<string, Production> Rules = Read();

    readonly List<(string Rule, string Text)> inScope = [];
    int uniqueNames;

    public static string Folder => Path.Combine(TestSolver.RepositoryRoot, "Tests", "Lowering", "Generating");

    /// <param name="depth">Below this many levels, a rule takes a production that needs no other, if it has one.</param>
    public string Expand(string rule, int depth)
    {
        string unique = (++uniqueNames).ToString(CultureInfo.InvariantCulture);
        string production = NameToMakeUnique().Replace(Choose(rule, depth), unique);
        int outerScope = inScope.Count;
        var text = new StringBuilder();
        int copied = 0;
        foreach (Match match in Placeholder().Matches(production))
        {
            text.Append(production, copied, match.Index - copied);
            copied = match.Index + match.Length;
            if (match.Groups["text"].Success)
                inScope.Add((match.Groups["rule"].Value, match.Groups["text"].Value));
            else
                text.Append(Expand(match.Groups["rule"].Value, depth - random.Next(1, 3)));
        }
        inScope.RemoveRange(outerScope, inScope.Count - outerScope);
        return text.Append(production, copied, production.Length - copied).ToString();
    }

    static ILookup<string, Production> Read()
    {
        List<Production> productions = [];
        Match header = Match.Empty;
        foreach (string line in File.ReadLines(Path.Combine(Folder, "Grammar.txt")))
        {
            if (Header().Match(line) is { Success: true } next)
                header = next;
            else if (header.Success)
                productions.AddRange(
                    from text in line.Split("    ", StringSplitOptions.RemoveEmptyEntries)
                    select new Production(header.Groups["rule"].Value, header.Groups["trait"].Value, text)
                );
        }
        return productions.ToLookup(production => production.Rule);
    }

    string Choose(string rule, int depth)
    {
        string[] variables = [.. inScope.Where(each => each.Rule == rule).Select(each => each.Text)];
        if (variables.Length > 0 && random.Next(2) == 0)
            return variables[random.Next(variables.Length)];

        Production[] options = [.. Rules[rule].Where(each => each.Trait == "" || traits.Contains(each.Trait))];
        Assert.True(options.Length > 0, $"The grammar has no rule '{rule}'.");
        if (depth <= 0 && Array.Exists(options, each => each.IsLeaf))
            options = Array.FindAll(options, each => each.IsLeaf);
        return options[random.Next(options.Length)].Text;
    }

    [GeneratedRegex(@"^\[(?<rule>\w+)( when (?<trait>\w+))?\]$")]
    private static partial Regex Header();

    [GeneratedRegex(@"@\[(?<rule>\w+): (?<text>\S+)\] |@(?<rule>\w+)")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"(?<=\w)\$")]
    private static partial Regex NameToMakeUnique();

    sealed record Production(string Rule, string Trait, string Text)
    {
        public bool IsLeaf { get; } = !Text.Contains('@', StringComparison.Ordinal);
    }
}
