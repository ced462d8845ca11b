using RgCheck.Logic.Program;
using RgCheck.Logic.Symbolic;
using RgCheck.Logic.Terms;

namespace RgCheck.Logic.Rules;

/// <summary>What one pass gathers for the rules of progress. Any wait bears on every method, so <see cref="HelperRule"/> relates them at the end.</summary>
sealed class Progress(CheckedType type, Knowledge knowledge)
{
    readonly Promise[] promises =
    [
        .. type
            .Methods.Select(method => method.Procedure.Promise)
            .Where(promise => type.IsVerified && promise != Promise.None),
    ];

    public bool IsClaimed => promises.Length > 0 || knowledge.Knows(Fact.TypeWaits, knowledge);

    public bool ClaimsFairness => promises.Contains(Promise.StarvationFree);

    /// <summary>Whether a claim needs no more than that some thread gets through.</summary>
    public bool ClaimsLess =>
        promises.Contains(Promise.DeadlockFree) || knowledge.Knows(Fact.TypeWaitsWithNoMeasure, knowledge);

    public List<Wait> Waits { get; } = [];

    public List<Stall> Stalls { get; } = [];

    /// <summary>The steps that change something, each at its end.</summary>
    public List<(Site End, string Text, ImmutableArray<Term> Start)> Steps { get; } = [];

    /// <summary>The states between calls, each with what excuses a helpful thread there.</summary>
    public List<(Site Site, Term Excuse)> Rests { get; } = [];

    /// <summary>Whole calls, with the states that they pass through.</summary>
    public List<(Site Start, Site End, ImmutableArray<Effect> Effects)> Calls { get; } = [];

    /// <summary>The methods whose code has been held to their promises.</summary>
    public HashSet<SourceSpan> Checked { get; } = [];

    public string Describe()
    {
        string? Part(string heading, IEnumerable<string?> names) =>
            string.Join(", ", names.OfType<string>().Select(name => name.Split('.')[^1]).Distinct()) is [_, ..] list
                ? $"; {heading} {list}"
                : null;
        string? Those(Promise promise, string heading) =>
            Part(
                heading,
                type.Methods.Where(method =>
                        method.Procedure.Promise == promise
                        && Checked.Contains(method.Procedure.Span)
                        && !ReferenceEquals(method.Procedure, type.Lock?.Threads)
                    )
                    .Select(method => method.Procedure.Name)
            );
        return
            Those(Promise.StarvationFree, "starvation-free:") + Those(Promise.DeadlockFree, "deadlock-free:")
                is [_, ..] promised
            ? promised
                + Part(
                    "given calls of",
                    type.Methods.Select(method => method.IsObligation ? method.Procedure.Name : method.Partner?.Name)
                )
            : "";
    }

    /// <summary>A copy of a formula in which the given variables are others.</summary>
    public static Func<Term, Term> Renaming(IEnumerable<Term> variables, string suffix)
    {
        HashSet<Term> renamed = [.. variables];
        return new Rewriter(term =>
            term.Op == Op.Variable && renamed.Contains(term)
                ? Term.Variable(term.Name.Insert(term.Name.IndexOf('@'), suffix), term.Sort)
                : null
        ).Rewrite;
    }
}

/// <summary>A point of a method, with what is known there.</summary>
sealed record Site(SourceSpan Span, string Section, Method? Method, World World, Term Given, ImmutableArray<Term> State)
{
    public static Site Here(Walk walk, SourceSpan span) =>
        new(span, walk.Plan.Section, walk.Method, walk.World, walk.Path.Given, walk.Path.Shared);

    /// <summary>The same point, after the other threads have run.</summary>
    public static Site Later(Walk walk, PathState path, SourceSpan span)
    {
        (PathState outer, walk.Path) = (walk.Path, path);
        if (walk.Plan.Knowledge.Knows(Fact.TypeWaits, walk.Plan.Knowledge))
            StepRule.Interfere(walk);
        (Site later, walk.Path) = (Here(walk, span), outer);
        return later;
    }
}

/// <summary>A place where a thread might stay for ever.</summary>
/// <param name="What">Its name in a message.</param>
/// <param name="Ends">That the thread gets past it, whatever the others do.</param>
/// <param name="Passes">That it does so once no more calls are made.</param>
/// <param name="Wait">What the thread waits for there, if it says so.</param>
sealed record Stall(Site Site, string What, Term Ends, Term Passes, Wait? Wait = null);
