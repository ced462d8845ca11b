using System.CommandLine;
using System.CommandLine.Help;
using RgCheck.Cli.Loading;
using RgCheck.Cli.Reports;

namespace RgCheck.Cli;

/// <summary>The command line.</summary>
static class Commands
{
    static readonly Argument<string[]> Paths = new("paths") { Description = "C# files, projects, solutions or folders. The default is the current folder.", Arity = ArgumentArity.ZeroOrMore };
    static readonly Option<MemoryModel?> Model = new("--model", "-m") { Description = "Check every type and scenario under this memory model, whatever it names itself." };
    static readonly Option<string[]> Properties = new("--property", "-p") { Description = "Set an MSBuild property, such as RgCheckBudget or RgCheckZ3Path.", HelpName = "name=value" };
    static readonly Option<bool> NoRestore = new("--no-restore") { Description = "Do not restore projects first." };

    enum Format
    {
        Text,
        Sarif,
    }

    // A RootCommand would take the assembly's name.
    public static Command Root() => new("rgcheck", "Proves and explores concurrent C#. It exits with 0 if all is clean, 1 for findings, and 2 if it could not check.")
        { Check(), Fix(), Explain(), new HelpOption(), new VersionOption() };

    static Command Check()
    {
        var format = new Option<Format>("--format", "-f") { Description = "How to write the results." };
        var output = new Option<string?>("--output", "-o") { Description = "Write the results to this file.", HelpName = "file" };
        var html = new Option<string?>("--html") { Description = "Also write a report, with the barriers that each model needs and each failing execution.", HelpName = "file" };
        var command = new Command("check", "Prove the verified types and explore the scenarios.") { Paths, Model, format, output, html, Properties, NoRestore };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var progress = new Progress();
            using Inputs inputs = await LoadAsync(parsed, progress, cancellation);
            Results results = await Results.OfAsync(inputs.Projects, progress, cancellation);
            string text = parsed.GetValue(format) == Format.Sarif ? SarifReport.Of(results) : TextReport.Of(results);
            if (parsed.GetValue(output) is { } file)
                SafeFiles.Write([(file, System.Text.Encoding.UTF8.GetBytes(text))]);
            else
                await Console.Out.WriteAsync(text);
            if (parsed.GetValue(html) is { } page)
                SafeFiles.Write([(page, System.Text.Encoding.UTF8.GetBytes(HtmlReport.Of(results, await BarrierTable.ForAsync(inputs.Projects, progress, cancellation))))]);
            return (int)results.ExitCode;
        });
        return command;
    }

    static Command Fix()
    {
        var diff = new Option<bool>("--diff") { Description = "Show the changes, and leave the files alone." };
        var command = new Command("fix", "Add the cheapest missing barriers.") { Paths, Model, diff, Properties, NoRestore };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var progress = new Progress();
            using Inputs inputs = await LoadAsync(parsed, progress, cancellation);
            return (int)await Fixer.RunAsync(inputs.Projects, parsed.GetValue(diff), progress, cancellation);
        });
        return command;
    }

    static Command Explain()
    {
        var id = new Argument<string>("id") { Description = "A diagnostic's id, such as RG2001." };
        var command = new Command("explain", "Print the page of a diagnostic.") { id };
        command.SetAction(parsed => Console.Out.Write(Resources.PageOf(parsed.GetRequiredValue(id))));
        return command;
    }

    static Task<Inputs> LoadAsync(ParseResult parsed, Progress progress, CancellationToken cancellation)
    {
        Dictionary<string, string> properties = new(StringComparer.OrdinalIgnoreCase);
        foreach (string property in parsed.GetValue(Properties) ?? [])
        {
            if (property.Split('=', 2) is not [[_, ..] name, var value] || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_') || value.Any(char.IsControl))
                throw new InputException($"'{property}' is not of the form name=value");
            properties[name] = value;
        }
        if (parsed.GetValue(Model) is { } model)
            properties["RgCheckForceModel"] = $"{model}";
        return Inputs.LoadAsync(parsed.GetValue(Paths) is [_, ..] paths ? paths : ["."], properties, !parsed.GetValue(NoRestore), progress, cancellation);
    }
}
