using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using RgCheck.Diagnostics.Scenarios.Emitting;
using RgCheck.Engine.Scenarios;
using RgCheck.Logic;
using RgCheck.Logic.Exploration;
using RgCheck.Logic.Memory;

namespace RgCheck.Diagnostics.Scenarios.Mapping;

/// <summary>Finds the source of a program's sites, in its own project and in those that it references. Any thread may ask.</summary>
/// <param name="reportsInOtherProjects">See <see cref="ProofAnalyzer.ReportsInOtherProjects"/>.</param>
sealed class SourceMap(EmittedProgram program, bool reportsInOtherProjects) : ISourceMap, ISpanLocator
{
    readonly object gate = new();
    readonly SpanNames spans = new();
    readonly Dictionary<string, ProjectSources?> projects = [];
    readonly Dictionary<(string Assembly, SourceRange Range), SourceStatement?> statements = [];

    Compilation Own => program.Copies[0].Original;

    public SourceSpan SpanOf(Location location) => spans.SpanOf(location.SourceTree!, location.SourceSpan);

    public SourcePlace? Locate(CodeSite site)
    {
        if (site is not { Owner: CodeOwner.User, Statement: { } range })
            return null;
        if (StatementOf(site) is not { } statement)
            return new(spans.SpanOfUnread(range), Text: null);

        (TextSpan span, string text) = statement.Describe(site);
        return new(spans.SpanOf(statement.Tree, span), text, statement.LockAt(site));
    }

    public ImmutableArray<BarrierEdit>? EditsAt(BarrierSite site, MemoryRules model)
    {
        if (StatementOf(site.Site) is not { } statement)
            return null;
        return
        [
            .. SourceEdits
                .At(site, statement, model)
                .Select(edit => new BarrierEdit(edit.Kind, edit.Placement, spans.SpanOf(statement.Tree, edit.Span))),
        ];
    }

    public bool CanReportAt(SourceSpan span)
    {
        // An editor offers a fix only for a diagnostic in one of the project's own files. A build has no fixes to lose.
        bool isInOtherProject = spans.TreeOf(span) is { } tree && !Own.ContainsSyntaxTree(tree) && IsEmitted(tree);
        return reportsInOtherProjects || !isInOtherProject;
    }

    public bool IsInBuiltProject(SourceSpan span) => spans.TreeOf(span) is { } tree && !IsEmitted(tree);

    public Location? Locate(SourceSpan span)
    {
        if (spans.TreeOf(span) is not { } tree)
            return spans.LocationOfUnread(span);

        var stretch = new TextSpan(span.Start, span.Length);
        if (Own.ContainsSyntaxTree(tree))
            return Location.Create(tree, stretch);

        // An analyzer may not report in a tree of another compilation.
        FileLinePositionSpan lines = tree.GetMappedLineSpan(stretch);
        return Location.Create(lines.Path, stretch, lines.Span);
    }

    public string PathOf(SourceSpan span) => spans.TreeOf(span)?.FilePath ?? "";

    bool IsEmitted(SyntaxTree tree) => program.Copies.Any(copy => copy.Original.ContainsSyntaxTree(tree));

    /// <summary>Null if the site is not the user's, or its file cannot be read.</summary>
    SourceStatement? StatementOf(CodeSite site)
    {
        if (site is not { Owner: CodeOwner.User, Statement: { } range })
            return null;

        lock (gate)
        {
            if (!statements.TryGetValue((site.Assembly, range), out SourceStatement? statement))
            {
                statement = ProjectOf(site.Assembly)?.Find(range);
                statements.Add((site.Assembly, range), statement);
            }
            return statement;
        }
    }

    ProjectSources? ProjectOf(string assembly)
    {
        if (!projects.TryGetValue(assembly, out ProjectSources? project))
        {
            project = Load(assembly);
            projects.Add(assembly, project);
        }
        return project;
    }

    ProjectSources? Load(string assembly)
    {
        if (program.Copies.FirstOrDefault(each => each.Original.Assembly.Name == assembly) is { } copy)
            return new(copy.Original, copy.Files);

        AssemblyFile? file = program.Program.Files.FirstOrDefault(each =>
            string.Equals(Path.GetFileNameWithoutExtension(each.Path), assembly, StringComparison.OrdinalIgnoreCase)
        );
        return file is null ? null : BuiltProject.Read(assembly, file.Path, Own);
    }
}
