using System.Globalization;
using System.Text.RegularExpressions;
using RgCheck.Tests.Support;

namespace RgCheck.Tests.RuntimeModels;

/// <summary>
/// Something to call, and the calls to make on it, as a text file gives them. <c>## Name</c> starts a subject, and
/// <c>#</c> a comment. The first word of any other line says what it is:
/// <list type="bullet">
/// <item><c>type</c>: a declaration, which the whole file shares. A static field is fresh only in a type that is given <c>Own</c> as its argument.</item>
/// <item><c>given</c> and <c>finally</c>: statements that start and end each program.</item>
/// <item><c>varies</c>: the explorer may find other results besides the real ones.</item>
/// <item><c>preemptions</c>: a bound, for calls that have too many executions to try them all.</item>
/// <item>Anything else is a call: an expression, or statements if it ends in a semicolon. <c>«a|b»</c> stands for either.</item>
/// </list>
/// </summary>
sealed partial class Subject(string name)
{
    public string Name => name;

    /// <summary>Those of its whole file.</summary>
    public List<string> Types { get; init; } = [];

    public List<string> Opening { get; } = [];
    public List<string> Calls { get; } = [];
    public List<string> Closing { get; } = [];
    public bool Varies { get; private set; }
    public int? Preemptions { get; private set; }

    [GeneratedRegex("«(.*?)»")]
    private static partial Regex Choice { get; }

    public static string PathOf(string file) => Path.Combine(TestSolver.RepositoryRoot, "Tests", "RuntimeModels", file);

    public static Subject[] Read(string file)
    {
        List<Subject> subjects = [];
        List<string> types = [];
        foreach (string line in File.ReadLines(PathOf(file)).Where(line => line != ""))
        {
            if (line.StartsWith("## ", StringComparison.Ordinal))
                subjects.Add(new(line[3..]) { Types = types });
            else if (!line.StartsWith('#'))
                subjects[^1].Add(line);
        }

        return [.. subjects];
    }

    /// <summary>A program for each call, so that one which is refused hides no other.</summary>
    public IEnumerable<Trial> EachCall() => Calls.Select(call => new Trial(this, [.. Opening], [call]));

    /// <summary>The calls are dealt like cards, so each is made about as often as any other.</summary>
    public IEnumerable<Trial> Sequences(int count, int length)
    {
        var random = new Random(name.Sum(letter => letter));
        return Dealt(random)
            .Chunk(length)
            .Take(count)
            .Select(calls => new Trial(this, [.. Opening.Select(line => Chosen(line, random))], calls));
    }

    static string Chosen(string line, Random random) =>
        Choice.Replace(line, choice => random.GetItems(choice.Groups[1].Value.Split('|'), 1)[0]);

    IEnumerable<string> Dealt(Random random)
    {
        string[] deck = [.. Calls, .. Calls];
        while (true)
        {
            random.Shuffle(deck);
            foreach (string call in deck)
                yield return Chosen(call, random);
        }
    }

    void Add(string line)
    {
        switch (line.Split(' ', 2))
        {
            case ["type", var declaration]:
                Types.Add(declaration);
                break;
            case ["given", var statements]:
                Opening.Add(statements);
                break;
            case ["finally", var statements]:
                Closing.Add(statements);
                break;
            case ["preemptions", var count]:
                Preemptions = int.Parse(count, CultureInfo.InvariantCulture);
                break;
            case ["varies"]:
                Varies = true;
                break;
            default:
                Calls.Add(line);
                break;
        }
    }
}
