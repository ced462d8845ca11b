using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.Loader;
using System.Text;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using RgCheck.Explorer;
using RgCheck.Explorer.Heap;
using RgCheck.Explorer.Metadata;
using RgCheck.Explorer.Search;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;
using Location = RgCheck.Explorer.Heap.Location;

namespace RgCheck.Tests.RuntimeModels;

/// <summary>One assembly of trials, each of which can be both run for real and explored.</summary>
sealed class CompiledTrials
{
    const string Name = "Trials";
    const int MostStates = 20_000;

    static readonly string[] Libraries = [typeof(Assert).Assembly.Location, typeof(Spec).Assembly.Location];

    readonly Trial[] trials;
    readonly LoadedProgram program;
    readonly System.Reflection.Assembly assembly;

    public CompiledTrials(IEnumerable<Trial> all)
    {
        trials = [.. all];
        AssemblyImage image = Emit();
        assembly = new AssemblyLoadContext(Name, isCollectible: true).LoadFromStream(new MemoryStream(image.Code));
        program = LoadedProgram.Load(new([image], [.. Libraries.Select(path => new AssemblyFile(path, false))], null));
    }

    /// <summary>How long one trial may take.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>A description of each trial in which the explorer and the real runtime disagree.</summary>
    public IEnumerable<string> Differences() =>
        Enumerable.Range(0, trials.Length).Select(DifferenceIn).OfType<string>();

    /// <summary>Gives the verdict, and the notes of every execution.</summary>
    public (SearchResult Result, string[] Notes) Explore(int number)
    {
        ConcurrentBag<string> notes = [];
        var request = new ScenarioRequest(
            ClassName(number),
            MemoryRules.Sequential,
            MostStates,
            trials[number].Subject.Preemptions
        );
        using var deadline = new CancellationTokenSource(Patience);
        var search = new ScenarioSearch(program, request, deadline.Token) { Ended = end => notes.Add(NotesIn(end)) };
        SearchResult Search() => Threads.Run(() => search.Search(new(MemoryRules.Sequential, [], IsQuick: false)));

        // A pass that rests on a wrong guess, and is started again, tells of its ends too. A second search makes no guess.
        SearchResult result = Search();
        if (notes.Distinct().Count() > 1)
        {
            notes.Clear();
            result = Search();
        }

        return (result, [.. notes.Distinct().Order(StringComparer.Ordinal)]);
    }

    static string ClassName(int number) => $"Trial{number}";

    /// <summary>Reads the string in <c>Noting.Result</c>.</summary>
    static string NotesIn(State end)
    {
        Page statics = end.Memory.Pages.First(page => page.Name.Type?.Name == "Noting");
        ObjectName text = statics.Words.Select(word => word.Object).OfType<ObjectName>().Single();
        char At(int index)
        {
            var location = new Location(text, Layout.FirstCharacterOffset + (sizeof(char) * index), sizeof(char));
            return (char)(end.Memory.Read(location.Cell).Bits >> (8 * location.OffsetInWord));
        }

        return string.Concat(Enumerable.Range(0, text.Shape.Length).Select(At));
    }

    static string? ProblemOf(SearchResult result)
    {
        if (result.Failure is not { } failure)
            return result.Limit;

        FailurePart part = failure.Parts[0];
        return $"{failure.Rule}: {part.Text}, in {part.Place?.Site.Method} under line {part.Place?.Blamed.Statement?.StartLine}";
    }

    string? DifferenceIn(int number)
    {
        Trial trial = trials[number];
        string real = Run(number);
        (SearchResult result, string[] explored) = Explore(number);
        if (ProblemOf(result) is { } problem)
            return $"{trial.Subject.Name}: {problem}\n{trial.Contrast(real, real)}";

        if (explored.Contains(real) && (trial.Subject.Varies || explored.Length == 1))
            return null;

        string? nearest = explored
            .Where(notes => notes != real)
            .MaxBy(notes => notes.AsSpan().CommonPrefixLength(real));
        return $"{trial.Subject.Name}: {explored.Length} results were explored\n{trial.Contrast(real, nearest ?? "")}";
    }

    /// <summary>As in a scenario, the thread is not the pool's, and has no context and the invariant culture.</summary>
    string Run(int number)
    {
        Type type = assembly.GetType(ClassName(number))!;
        Func<Task> run = type.GetMethod("Run")!.CreateDelegate<Func<Task>>(Activator.CreateInstance(type));
        Task? running = null;
        var thread = new Thread(() =>
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            running = run();
        });
        thread.Start();
        Assert.True(thread.Join(Patience) && running!.Wait(Patience), $"It hangs: {trials[number].Source(type.Name)}");
        return (string)type.BaseType!.GetField("Result")!.GetValue(null)!;
    }

    AssemblyImage Emit()
    {
        string[] lines =
        [
            Trial.Prelude,
            .. trials.SelectMany(trial => trial.Subject.Types).Distinct(),
            .. trials.Select((trial, number) => trial.Source(ClassName(number))),
        ];
        var compilation = CSharpCompilation.Create(
            Name,
            [CSharpSyntaxTree.ParseText(string.Join("\n", lines), path: "Trials.cs", encoding: Encoding.UTF8)],
            [.. Net100.References.All, .. Libraries.Select(path => MetadataReference.CreateFromFile(path))],
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
        using var code = new MemoryStream();
        using var symbols = new MemoryStream();
        EmitResult result = compilation.Emit(
            code,
            symbols,
            options: new(debugInformationFormat: DebugInformationFormat.PortablePdb)
        );
        IEnumerable<string> errors =
            from each in result.Diagnostics
            where each.Severity == DiagnosticSeverity.Error
            select $"{each.GetMessage(CultureInfo.InvariantCulture)}: {each.Location.SourceTree?.GetText().Lines.GetLineFromPosition(each.Location.SourceSpan.Start)}";
        Assert.True(result.Success, string.Join("\n", errors.Distinct()));
        return new(Name, code.ToArray(), symbols.ToArray());
    }
}
