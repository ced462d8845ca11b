using System.CommandLine;
using System.CommandLine.Help;
using RgCheck.Cli.Loading;
using RgCheck.Cli.Reports;
using RgCheck.SourceGenerator;

namespace RgCheck.Cli;

/// <summary>The command line.</summary>
static class Commands
{
    static readonly Argument<string[]> Paths = new("paths")
    {
        Description = "C# files, projects, solutions or folders. The default is the current folder.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    static readonly Option<MemoryModel?> Model = new("--model", "-m")
    {
        Description = "Check every type and scenario under this memory model, whatever it names itself.",
    };
    static readonly Option<string[]> Properties = new("--property", "-p")
    {
        Description = "Set an MSBuild property, such as RgCheckBudget or RgCheckZ3Path.",
        HelpName = "name=value",
    };
    static readonly Option<bool> NoRestore = new("--no-restore") { Description = "Do not restore projects first." };

    enum Format
    {
        Text,
        Sarif,
    }

    // A RootCommand would take the assembly's name.
    public static Command Root() =>
        new(
            "rgcheck",
            "Proves and explores concurrent C#. It exits with 0 if all is clean, 1 for findings, and 2 if it could not check."
        )
        {
            Check(),
            Fix(),
            Explain(),
            new HelpOption(),
            new VersionOption(),
        };

    static Command Check()
    {
        var format = new Option<Format>("--format", "-f") { Description = "How to write the results." };
        var output = new Option<string?>("--output", "-o")
        {
            Description = "Write the results to this file.",
            HelpName = "file",
        };
        var html = new Option<string?>("--html")
        {
            Description = "Also write a report, with the barriers that each model needs and each failing execution.",
            HelpName = "file",
        };
        var queries = new Option<string?>("--queries")
        {
            Description = "Also write each query of the proofs into this folder, as SMT-LIB with Z3's answer.",
            HelpName = "folder",
        };
        var command = new Command("check", "Prove the verified types and explore the scenarios.")
        {
            Paths,
            Model,
            format,
            output,
            html,
            queries,
            Properties,
            NoRestore,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                Format chosen = Known(parsed.GetValue(format));
                CheckTargets([.. new[] { parsed.GetValue(output), parsed.GetValue(html) }.OfType<string>()]);
                QueryFolder? folder = parsed.GetValue(queries) is { } path ? QueryFolder.Open(path) : null;
                using var progress = new Progress();
                using Inputs inputs = await LoadAsync(parsed, progress, cancellation);
                Results results = await Results.OfAsync(inputs.Projects, progress, cancellation, folder);
                string text = chosen == Format.Sarif ? SarifReport.Of(results) : TextReport.Of(results);
                if (parsed.GetValue(output) is { } file)
                    await File.WriteAllTextAsync(file, text, cancellation);
                else
                    await Console.Out.WriteAsync(text);
                if (parsed.GetValue(html) is { } page)
                    await File.WriteAllTextAsync(
                        page,
                        HtmlReport.Of(results, await BarrierTable.ForAsync(inputs.Projects, progress, cancellation)),
                        cancellation
                    );
                folder?.ThrowIfFailed();
                return (int)results.ExitCode;
            }
        );
        return command;
    }

    static Command Fix()
    {
        var diff = new Option<bool>("--diff") { Description = "Show the changes, and leave the files alone." };
        var command = new Command("fix", "Add the cheapest missing barriers.")
        {
            Paths,
            Model,
            diff,
            Properties,
            NoRestore,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var progress = new Progress();
                using Inputs inputs = await LoadAsync(parsed, progress, cancellation);
                return (int)await Fixer.RunAsync(inputs.Projects, parsed.GetValue(diff), progress, cancellation);
            }
        );
        return command;
    }

    static Command Explain()
    {
        var id = new Argument<string>("id") { Description = "A diagnostic's id, such as RG2001." };
        var command = new Command("explain", "Print the page of a diagnostic.") { id };
        command.SetAction(parsed => Console.Out.Write(Resources.PageOf(parsed.GetRequiredValue(id))));
        return command;
    }

    /// <summary>The parser takes any number for a member of an enum.</summary>
    static T Known<T>(T value)
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new InputException($"'{value}' is not one of {string.Join(", ", Enum.GetNames<T>())}");

    /// <summary><c>--html *.cs</c> would otherwise overwrite the first source.</summary>
    static void CheckTargets(string[] files)
    {
        foreach (string file in files)
        {
            if (
                string.IsNullOrWhiteSpace(file)
                || Directory.Exists(file)
                || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(file)))
            )
                throw new InputException($"cannot write '{file}': it must name a file in a folder that exists");
            if (Inputs.IsSource(file) || Inputs.IsSource(SafeFiles.Target(file)))
                throw new InputException($"'{file}' is the name of a source, so no report is written there");
        }
        if (files.DistinctBy(SafeFiles.Target).Count() < files.Length)
            throw new InputException("--output and --html name the same file");
    }

    static Task<Inputs> LoadAsync(ParseResult parsed, Progress progress, CancellationToken cancellation)
    {
        Dictionary<string, string> properties = new(StringComparer.OrdinalIgnoreCase);
        foreach (string property in parsed.GetValue(Properties) ?? [])
        {
            if (
                property.Split('=', 2) is not [[_, ..] name, var value]
                || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
                || value.Any(char.IsControl)
            )
                throw new InputException($"'{property}' is not of the form name=value");
            if (
                name.StartsWith("RgCheck", StringComparison.OrdinalIgnoreCase)
                && !Options.Properties.Contains(name, StringComparer.OrdinalIgnoreCase)
            )
                throw new InputException(
                    $"{name} is not one of RgCheck's properties, which are {string.Join(", ", Options.Properties)}"
                );
            properties[name] = value;
        }
        if (parsed.GetValue(Model) is { } model)
            properties["RgCheckForceModel"] = $"{Known(model)}";
        return Inputs.LoadAsync(
            parsed.GetValue(Paths) is [_, ..] paths ? paths : ["."],
            properties,
            !parsed.GetValue(NoRestore),
            progress,
            cancellation
        );
    }
}
